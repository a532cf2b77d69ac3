import { Prisma } from '../generated/client.js';

/** SQLSTATE classes for lost connections, exhausted resources and shutdown; Prisma's and Node's codes for the same. */
const CODE =
  /^(08...|25P03|53...|57P0.|P100[128]|P1017|P20(24|28|37)|ECONNREFUSED|E(HOST|NET)UNREACH|ETIMEDOUT|EAI_AGAIN)$/;

/** The pg driver gives these no code. */
const MESSAGE =
  /^(Connection terminated|Client has encountered a connection error|timeout exceeded when trying to con)/;

/** Whether an error means that PostgreSQL is out of reach for now, so that trying again later may work. */
export function isUnavailable(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { code, originalCode, kind, message, syscall, cause } = error as Record<string, unknown>;
  return (
    [code, originalCode].some((text) => typeof text === 'string' && CODE.test(text)) ||
    (syscall !== undefined && (code === 'ECONNRESET' || code === 'EPIPE' || code === 'ENOTFOUND')) ||
    kind === 'DatabaseNotReachable' ||
    kind === 'ConnectionClosed' ||
    kind === 'SocketTimeout' ||
    (typeof message === 'string' && MESSAGE.test(message)) ||
    isUnavailable(error instanceof Prisma.PrismaClientKnownRequestError ? error.meta?.driverAdapterError : cause)
  );
}
