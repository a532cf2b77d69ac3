import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';
import { packagePath } from '../../src/packagePath.js';

/** The SQL that would bring a database in line with schema.prisma; empty when they agree. */
export async function schemaDrift(url: string): Promise<string> {
  const content = await readFile(packagePath('prisma/schema.prisma'), 'utf8');
  const files = [{ path: 'schema.prisma', content }];
  const pool = new pg.Pool({ connectionString: url });
  try {
    await loadEngine();
    const adapter = bindMigrationAwareSqlAdapterFactory(adapterWithChar(pool));
    const engine = await bindings.SchemaEngine.new({ datamodels: [['schema.prisma', content]] }, () => {}, adapter);
    const { stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: '.' },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: null,
      filters: { externalTables: [], externalEnums: [] },
    });
    return stdout.replace('-- This is an empty migration.', '').trim();
  } finally {
    await pool.end();
  }
}

let loading;

function loadEngine() {
  return (loading ??= (async () => {
    const entry = createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm');
    const wasm = await readFile(entry.replace('schema_engine.js', 'schema_engine_bg.wasm'));
    const { instance } = await WebAssembly.instantiate(wasm, { './schema_engine_bg.js': bindings });
    bindings.__wbg_set_wasm(instance.exports);
    instance.exports.__wbindgen_start();
  })());
}

/** Prisma's adapter refuses the type "char" of PostgreSQL's own tables, so it passes through disguised as text. */
function adapterWithChar(pool) {
  const { CHAR, TEXT } = pg.types.builtins;
  const charColumns = new Set();
  after(pool, 'query', ({ fields }) => {
    for (const field of fields.filter(({ dataTypeID }) => dataTypeID === CHAR)) {
      field.dataTypeID = TEXT;
      charColumns.add(field.name);
    }
  });
  return after(new PrismaPg(pool), 'connect', (adapter) =>
    after(adapter, 'queryRaw', ({ columnNames, columnTypes }) => {
      columnNames.forEach((name, index) => {
        if (charColumns.delete(name)) columnTypes[index] = ColumnTypeEnum.Character;
      });
    }),
  );
}

/** Lets `amend` change each result of an asynchronous method. */
function after(object, method, amend) {
  const original = object[method].bind(object);
  object[method] = async (...args) => {
    const result = await original(...args);
    amend(result);
    return result;
  };
  return object;
}
