-- The record is kept by the database itself, whatever client writes to it.

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE restrict_violation USING MESSAGE = format('%s on %s is refused: the record is permanent', TG_OP, TG_TABLE_NAME);
END
$$;

-- Refuses an update of anything but `archived`, and of `sealed` back to false.
CREATE FUNCTION refuse_rewrite() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF (OLD.sealed AND NOT NEW.sealed) OR to_jsonb(OLD) - 'archived' - 'sealed' <> to_jsonb(NEW) - 'archived' - 'sealed' THEN
    RAISE restrict_violation USING MESSAGE = format('UPDATE on %s is refused: the record is permanent', TG_TABLE_NAME);
  END IF;
  RETURN NEW;
END
$$;

CREATE FUNCTION seal() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('UPDATE %I.%I SET sealed = true WHERE id = $1', TG_TABLE_SCHEMA, TG_TABLE_NAME) USING NEW.id;
  RETURN NULL;
END
$$;

-- Arguments: the parent table, the column that refers to it, and the condition under which a parent takes no more.
-- The lock keeps a parent from closing before the new rows have committed.
CREATE FUNCTION refuse_addition() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  is_closed boolean;
BEGIN
  EXECUTE format(
    'SELECT bool_or(closed) FROM (SELECT %s AS closed FROM %I.%I WHERE id IN (SELECT %I FROM added) FOR SHARE) AS parents',
    TG_ARGV[2], TG_TABLE_SCHEMA, TG_ARGV[0], TG_ARGV[1]
  ) INTO is_closed;
  IF is_closed THEN
    RAISE restrict_violation USING MESSAGE = format('INSERT on %s is refused: the record is permanent', TG_TABLE_NAME);
  END IF;
  RETURN NULL;
END
$$;

-- A run is free to change until it has finished.
CREATE TRIGGER keep_finished BEFORE UPDATE OR DELETE ON runs
  FOR EACH ROW WHEN (OLD.status NOT IN ('QUEUED', 'RUNNING')) EXECUTE FUNCTION refuse_change();
CREATE TRIGGER keep_rows BEFORE TRUNCATE ON runs EXECUTE FUNCTION refuse_change();

DO $$
DECLARE
  part record;
BEGIN
  -- A dataset or a sample takes its content within its own transaction, and is sealed as that commits.
  FOR part IN SELECT unnest(ARRAY['datasets', 'samples']) AS name LOOP
    EXECUTE format('CREATE CONSTRAINT TRIGGER seal AFTER INSERT ON %I INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION seal()', part.name);
    EXECUTE format('CREATE TRIGGER keep_fields BEFORE UPDATE ON %I FOR EACH ROW EXECUTE FUNCTION refuse_rewrite()', part.name);
    EXECUTE format('CREATE TRIGGER keep_rows BEFORE DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()', part.name);
  END LOOP;

  FOR part IN SELECT * FROM (VALUES
    ('dataset_columns', 'datasets', 'dataset_id', 'sealed'),
    ('column_chunks', 'datasets', 'dataset_id', 'sealed'),
    ('sample_chunks', 'samples', 'sample_id', 'sealed'),
    ('strata', 'runs', 'run_id', 'status <> ''RUNNING'''),
    ('domains', 'runs', 'run_id', 'status <> ''RUNNING''')
  ) AS parts (name, parent, reference, closed) LOOP
    EXECUTE format('CREATE TRIGGER keep_rows BEFORE UPDATE OR DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()', part.name);
    EXECUTE format(
      'CREATE TRIGGER keep_closed AFTER INSERT ON %I REFERENCING NEW TABLE AS added EXECUTE FUNCTION refuse_addition(%L, %L, %L)',
      part.name, part.parent, part.reference, part.closed
    );
  END LOOP;
END
$$;

CREATE TRIGGER keep_rows BEFORE UPDATE OR DELETE OR TRUNCATE ON annotations EXECUTE FUNCTION refuse_change();
