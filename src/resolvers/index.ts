import { datasets } from './datasets.js';
import { DateTime } from './dateTime.js';
import { designs } from './designs.js';
import type { Resolvers } from './generated/types.js';
import { planning } from './planning.js';
import { runs } from './runs.js';
import { stratify } from './stratify.js';
import { tokens } from './tokens.js';

/** One entry a subject. Several may add fields to the same type. */
export const resolvers: Resolvers[] = [{ DateTime }, datasets, designs, planning, runs, stratify, tokens];
