CREATE TYPE "column_kind" AS ENUM ('NUMBER', 'TEXT');

CREATE TYPE "run_status" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED');

CREATE TYPE "allocation" AS ENUM ('PROPORTIONAL', 'OPTIMAL');

CREATE TYPE "stratum_kind" AS ENUM ('TAKE_SOME', 'TAKE_ALL', 'CERTAINTY');

CREATE TYPE "token_role" AS ENUM ('READER', 'PLANNER', 'ADMIN');

CREATE TABLE "datasets" (
    "id" UUID NOT NULL DEFAULT gen_random_uuid(),
    "name" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "description" TEXT,
    "digest" TEXT NOT NULL,
    "row_count" INTEGER NOT NULL,
    "id_column" TEXT,
    "reading" JSONB,
    "warnings" JSONB NOT NULL,
    "archived" BOOLEAN NOT NULL DEFAULT false,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT clock_timestamp(),
    "created_by" TEXT,

    CONSTRAINT "datasets_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "dataset_columns" (
    "dataset_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "kind" "column_kind" NOT NULL,
    "missing_count" INTEGER NOT NULL,
    "distinct_count" INTEGER NOT NULL,
    "summary" JSONB,
    "not_number_because" TEXT,
    "format_version" INTEGER NOT NULL,
    "byte_length" BIGINT NOT NULL,

    CONSTRAINT "dataset_columns_pkey" PRIMARY KEY ("dataset_id","position")
);

CREATE TABLE "column_chunks" (
    "dataset_id" UUID NOT NULL,
    "column_position" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "column_chunks_pkey" PRIMARY KEY ("dataset_id","column_position","position")
);

CREATE TABLE "runs" (
    "id" UUID NOT NULL DEFAULT gen_random_uuid(),
    "dataset_id" UUID NOT NULL,
    "status" "run_status" NOT NULL DEFAULT 'QUEUED',
    "settings" JSONB NOT NULL,
    "strata_count" INTEGER NOT NULL,
    "requested_sample_size" INTEGER,
    "allocation" "allocation" NOT NULL,
    "time_limit_seconds" DOUBLE PRECISION NOT NULL,
    "cache_key" TEXT,
    "solver_version" TEXT NOT NULL,
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "lost_attempts" INTEGER NOT NULL DEFAULT 0,
    "started_at" TIMESTAMPTZ(3),
    "heartbeat_at" TIMESTAMPTZ(3),
    "progress_gap" DOUBLE PRECISION,
    "population_size" INTEGER,
    "excluded_count" INTEGER,
    "sample_size" INTEGER,
    "boundaries" DOUBLE PRECISION[],
    "variance" DOUBLE PRECISION,
    "cv" DOUBLE PRECISION,
    "design_effect" DOUBLE PRECISION,
    "objective" JSONB,
    "warnings" JSONB NOT NULL DEFAULT '[]',
    "failure" JSONB,
    "solve_milliseconds" DOUBLE PRECISION,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT clock_timestamp(),
    "created_by" TEXT,
    "finished_at" TIMESTAMPTZ(3),

    CONSTRAINT "runs_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "domains" (
    "run_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "label" TEXT NOT NULL,
    "population_size" INTEGER NOT NULL,
    "sample_size" INTEGER NOT NULL,
    "boundaries" DOUBLE PRECISION[],
    "variance" DOUBLE PRECISION NOT NULL,
    "cv" DOUBLE PRECISION,
    "objective" JSONB NOT NULL,

    CONSTRAINT "domains_pkey" PRIMARY KEY ("run_id","position")
);

CREATE TABLE "strata" (
    "run_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "domain" TEXT,
    "kind" "stratum_kind" NOT NULL,
    "lower_bound" DOUBLE PRECISION,
    "upper_bound" DOUBLE PRECISION,
    "population_size" INTEGER NOT NULL,
    "sample_size" INTEGER NOT NULL,
    "weight" DOUBLE PRECISION NOT NULL,
    "response_rate" DOUBLE PRECISION NOT NULL,
    "mean" DOUBLE PRECISION NOT NULL,
    "standard_deviation" DOUBLE PRECISION,
    "variance" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "strata_pkey" PRIMARY KEY ("run_id","position")
);

CREATE TABLE "tokens" (
    "id" UUID NOT NULL DEFAULT gen_random_uuid(),
    "name" TEXT NOT NULL,
    "live_name" TEXT,
    "role" "token_role" NOT NULL,
    "secret_hash" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT clock_timestamp(),
    "created_by" TEXT,
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "tokens_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "datasets_created_at_id_idx" ON "datasets"("created_at", "id");

CREATE UNIQUE INDEX "datasets_name_version_key" ON "datasets"("name", "version");

CREATE UNIQUE INDEX "datasets_name_digest_key" ON "datasets"("name", "digest");

CREATE INDEX "runs_created_at_id_idx" ON "runs"("created_at", "id");

CREATE INDEX "runs_dataset_id_created_at_id_idx" ON "runs"("dataset_id", "created_at", "id");

CREATE INDEX "runs_status_created_at_id_idx" ON "runs"("status", "created_at", "id");

CREATE INDEX "runs_strata_count_created_at_id_idx" ON "runs"("strata_count", "created_at", "id");

CREATE INDEX "runs_requested_sample_size_created_at_id_idx" ON "runs"("requested_sample_size", "created_at", "id");

CREATE INDEX "runs_sample_size_created_at_id_idx" ON "runs"("sample_size", "created_at", "id");

CREATE INDEX "runs_allocation_created_at_id_idx" ON "runs"("allocation", "created_at", "id");

CREATE UNIQUE INDEX "runs_cache_key_time_limit_seconds_key" ON "runs"("cache_key", "time_limit_seconds");

CREATE UNIQUE INDEX "tokens_live_name_key" ON "tokens"("live_name");

CREATE UNIQUE INDEX "tokens_secret_hash_key" ON "tokens"("secret_hash");

ALTER TABLE "dataset_columns" ADD CONSTRAINT "dataset_columns_dataset_id_fkey" FOREIGN KEY ("dataset_id") REFERENCES "datasets"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

ALTER TABLE "column_chunks" ADD CONSTRAINT "column_chunks_dataset_id_column_position_fkey" FOREIGN KEY ("dataset_id", "column_position") REFERENCES "dataset_columns"("dataset_id", "position") ON DELETE RESTRICT ON UPDATE RESTRICT;

ALTER TABLE "runs" ADD CONSTRAINT "runs_dataset_id_fkey" FOREIGN KEY ("dataset_id") REFERENCES "datasets"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

ALTER TABLE "domains" ADD CONSTRAINT "domains_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

ALTER TABLE "strata" ADD CONSTRAINT "strata_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

-- Compressing a chunk takes several times as long as storing it, and gains little on doubles.
ALTER TABLE "column_chunks" ALTER COLUMN "bytes" SET STORAGE EXTERNAL;

-- Wakes workers and waiting requests in every process, once the change has committed.
CREATE FUNCTION announce_run() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('stratpath_runs', NEW.id || ' ' || NEW.status);
  RETURN NULL;
END
$$;

CREATE TRIGGER announce_run AFTER INSERT OR UPDATE OF status ON "runs" FOR EACH ROW EXECUTE FUNCTION announce_run();
