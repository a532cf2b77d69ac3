// Writes schema.graphql, the public schema in one file.
import { writeFileSync } from 'node:fs';
import { buildASTSchema, printSchema } from 'graphql';
import { packagePath } from '../src/packagePath.js';
import { publicSchema } from '../src/schema/publicSchema.js';
import { readTypeDefs } from '../src/schema/readTypeDefs.js';

writeFileSync(packagePath('schema.graphql'), `${printSchema(publicSchema(buildASTSchema(readTypeDefs())))}\n`);
