ALTER TABLE "datasets" ADD COLUMN "sealed" BOOLEAN NOT NULL DEFAULT false;

UPDATE "datasets" SET "sealed" = true;

CREATE TABLE "annotations" (
    "run_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "label" TEXT NOT NULL,
    "note" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT clock_timestamp(),
    "created_by" TEXT,

    CONSTRAINT "annotations_pkey" PRIMARY KEY ("run_id","position")
);

CREATE TABLE "samples" (
    "id" UUID NOT NULL DEFAULT gen_random_uuid(),
    "run_id" UUID NOT NULL,
    "seed" TEXT,
    "prn_column" TEXT,
    "prn_start" DOUBLE PRECISION,
    "request_key" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT clock_timestamp(),
    "created_by" TEXT,
    "sealed" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "samples_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "sample_chunks" (
    "sample_id" UUID NOT NULL,
    "start" INTEGER NOT NULL,
    "unit_ids" TEXT[],
    "frame_rows" INTEGER[],
    "strata" INTEGER[],

    CONSTRAINT "sample_chunks_pkey" PRIMARY KEY ("sample_id","start")
);

CREATE INDEX "annotations_created_at_idx" ON "annotations"("created_at");

CREATE INDEX "samples_run_id_created_at_id_idx" ON "samples"("run_id", "created_at", "id");

CREATE UNIQUE INDEX "samples_run_id_request_key_key" ON "samples"("run_id", "request_key");

ALTER TABLE "annotations" ADD CONSTRAINT "annotations_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

ALTER TABLE "samples" ADD CONSTRAINT "samples_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

ALTER TABLE "sample_chunks" ADD CONSTRAINT "sample_chunks_sample_id_fkey" FOREIGN KEY ("sample_id") REFERENCES "samples"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;
