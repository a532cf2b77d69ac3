// The schema's enum values in words. A value that the schema gains fails the type check until it is named here.
import type {
  Allocation,
  FileFormat,
  Method,
  RunStatus,
  StratumKind,
  VarianceDivisor,
} from '../generated/operations.js';

export const ALLOCATIONS: Record<Allocation, string> = { PROPORTIONAL: 'Proportional', OPTIMAL: 'Optimal (Neyman)' };

export const METHODS: Record<Method, string> = {
  EXACT: 'Exact search',
  GIVEN: 'Given boundaries',
  CUMULATIVE_ROOT_FREQUENCY: 'Cumulative root frequency',
  GEOMETRIC: 'Geometric',
};

export const DIVISORS: Record<VarianceDivisor, string> = { N_MINUS_ONE: 'N − 1', N: 'N' };

export const STRATUM_KINDS: Record<StratumKind, string> = {
  TAKE_SOME: 'take-some',
  TAKE_ALL: 'take-all',
  CERTAINTY: 'certainty',
};

export const STATUSES: Record<RunStatus, string> = {
  QUEUED: 'Queued',
  RUNNING: 'Running',
  SUCCEEDED: 'Succeeded',
  FAILED: 'Failed',
  CANCELLED: 'Cancelled',
};

export const FORMATS: Record<FileFormat, string> = {
  DELIMITED: 'Delimited text',
  XLSX: 'Excel workbook',
  PARQUET: 'Parquet',
  JSON: 'JSON',
  JSON_LINES: 'JSON Lines',
};
