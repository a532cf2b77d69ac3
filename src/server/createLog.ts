import { type Logger, pino, stdTimeFunctions } from 'pino';

/** One JSON object a line on standard output. */
export function createLog(level: string): Logger {
  return pino({ level, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } });
}
