import { expect, test } from 'vitest';
import { schemaDrift } from '../support/schemaDrift.js';
import { useService } from '../support/service.js';

const service = useService({ STRATPATH_CONCURRENCY: '0' });

test('the migrations build the database that schema.prisma describes', async () => {
  expect(await schemaDrift(service.databaseUrl)).toBe('');
});

test('a difference would be seen', async () => {
  await service.sql('DROP INDEX runs_status_created_at_id_idx');
  expect(await schemaDrift(service.databaseUrl)).toContain('CREATE INDEX "runs_status_created_at_id_idx"');
});
