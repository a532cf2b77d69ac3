-- Flat views for dashboards. They run with their owner's rights, so a reader needs none on the tables.
-- They leave out all that can quote a unit: values, ids, seeds and the text of warnings.

CREATE SCHEMA reporting;

CREATE VIEW reporting.datasets AS SELECT
  d.id AS dataset_id,
  d.name AS dataset_name,
  d.version AS dataset_version,
  d.description,
  d.digest,
  d.row_count,
  d.id_column,
  d.archived,
  d.created_at,
  d.created_by
FROM datasets AS d;

COMMENT ON VIEW reporting.datasets IS 'One row for each version of a dataset.';
COMMENT ON COLUMN reporting.datasets.dataset_id IS 'Names this version.';
COMMENT ON COLUMN reporting.datasets.dataset_name IS 'Shared by all versions.';
COMMENT ON COLUMN reporting.datasets.dataset_version IS 'From 1.';
COMMENT ON COLUMN reporting.datasets.description IS 'As given at upload.';
COMMENT ON COLUMN reporting.datasets.digest IS 'SHA-256 of the content.';
COMMENT ON COLUMN reporting.datasets.row_count IS 'The number of units.';
COMMENT ON COLUMN reporting.datasets.id_column IS 'The column that identifies units, if any.';
COMMENT ON COLUMN reporting.datasets.archived IS 'Whether lists leave it out.';
COMMENT ON COLUMN reporting.datasets.created_at IS 'When it was stored.';
COMMENT ON COLUMN reporting.datasets.created_by IS 'The token that stored it.';

CREATE VIEW reporting.runs AS SELECT
  r.id AS run_id,
  r.dataset_id,
  d.name AS dataset_name,
  d.version AS dataset_version,
  r.status::text AS status,
  r.settings ->> 'sizeColumn' AS size_column,
  r.settings ->> 'studyColumn' AS study_column,
  (SELECT string_agg(value, ', ') FROM jsonb_array_elements_text(r.settings -> 'domainColumns')) AS domain_columns,
  r.settings ->> 'method' AS method,
  r.allocation::text AS allocation,
  r.strata_count,
  r.requested_sample_size,
  (r.settings ->> 'targetCv')::float8 AS target_cv,
  r.population_size,
  r.excluded_count,
  r.sample_size,
  r.variance,
  r.cv,
  r.design_effect,
  (r.objective ->> 'proven')::boolean AS proven,
  (r.objective ->> 'gap')::float8 AS gap,
  (SELECT string_agg(DISTINCT warning ->> 'code', ', ') FROM jsonb_array_elements(r.warnings) AS warning) AS warning_codes,
  r.failure ->> 'code' AS failure_code,
  r.solver_version,
  r.solve_milliseconds,
  r.created_at,
  r.created_by,
  r.finished_at
FROM runs AS r JOIN datasets AS d ON d.id = r.dataset_id;

COMMENT ON VIEW reporting.runs IS 'One row for each run. Its figures are null unless it has succeeded.';
COMMENT ON COLUMN reporting.runs.run_id IS 'Names the run.';
COMMENT ON COLUMN reporting.runs.dataset_id IS 'Its dataset.';
COMMENT ON COLUMN reporting.runs.dataset_name IS 'The name of its dataset.';
COMMENT ON COLUMN reporting.runs.dataset_version IS 'The version of its dataset.';
COMMENT ON COLUMN reporting.runs.status IS 'QUEUED, RUNNING, SUCCEEDED, FAILED or CANCELLED.';
COMMENT ON COLUMN reporting.runs.size_column IS 'X, which the boundaries cut.';
COMMENT ON COLUMN reporting.runs.study_column IS 'Y, whose total is estimated.';
COMMENT ON COLUMN reporting.runs.domain_columns IS 'Joined by commas. Null without domains.';
COMMENT ON COLUMN reporting.runs.method IS 'EXACT, GIVEN, CUMULATIVE_ROOT_FREQUENCY or GEOMETRIC.';
COMMENT ON COLUMN reporting.runs.allocation IS 'PROPORTIONAL or OPTIMAL.';
COMMENT ON COLUMN reporting.runs.strata_count IS 'L as asked for, per domain.';
COMMENT ON COLUMN reporting.runs.requested_sample_size IS 'n as asked for, per domain. Null with a target.';
COMMENT ON COLUMN reporting.runs.target_cv IS 'As a fraction, per domain. Null with a requested sample size.';
COMMENT ON COLUMN reporting.runs.population_size IS 'N, without the excluded rows.';
COMMENT ON COLUMN reporting.runs.excluded_count IS 'Rows left out for a blank.';
COMMENT ON COLUMN reporting.runs.sample_size IS 'n, over all domains.';
COMMENT ON COLUMN reporting.runs.variance IS 'Of the estimated total.';
COMMENT ON COLUMN reporting.runs.cv IS 'As a fraction. Null where the total is 0.';
COMMENT ON COLUMN reporting.runs.design_effect IS 'The variance over that of a simple random sample.';
COMMENT ON COLUMN reporting.runs.proven IS 'Whether the design is proven the best.';
COMMENT ON COLUMN reporting.runs.gap IS 'The share by which a better design could lower the objective.';
COMMENT ON COLUMN reporting.runs.warning_codes IS 'Joined by commas. Null without warnings.';
COMMENT ON COLUMN reporting.runs.failure_code IS 'Null unless the run has failed.';
COMMENT ON COLUMN reporting.runs.solver_version IS 'Of the solver that ran.';
COMMENT ON COLUMN reporting.runs.solve_milliseconds IS 'The time of the search alone.';
COMMENT ON COLUMN reporting.runs.created_at IS 'When it was first asked for.';
COMMENT ON COLUMN reporting.runs.created_by IS 'The token that first asked for it.';
COMMENT ON COLUMN reporting.runs.finished_at IS 'When it succeeded, failed or was cancelled.';

CREATE VIEW reporting.domains AS SELECT
  d.run_id,
  d.label AS domain,
  d.population_size,
  d.sample_size,
  d.variance,
  d.cv,
  (d.objective ->> 'proven')::boolean AS proven
FROM domains AS d;

COMMENT ON VIEW reporting.domains IS 'One row for each domain of a run.';
COMMENT ON COLUMN reporting.domains.run_id IS 'Its run.';
COMMENT ON COLUMN reporting.domains.domain IS 'Its values in the domain columns.';
COMMENT ON COLUMN reporting.domains.population_size IS 'Its units.';
COMMENT ON COLUMN reporting.domains.sample_size IS 'The units to draw.';
COMMENT ON COLUMN reporting.domains.variance IS 'Of its estimated total.';
COMMENT ON COLUMN reporting.domains.cv IS 'As a fraction. Null where its total is 0.';
COMMENT ON COLUMN reporting.domains.proven IS 'Whether its design is proven the best.';

CREATE VIEW reporting.strata AS SELECT
  s.run_id,
  s.domain,
  s.number AS stratum,
  s.kind::text AS kind,
  s.lower_bound,
  s.upper_bound,
  s.population_size,
  s.sample_size,
  s.weight,
  s.response_rate,
  s.mean,
  s.standard_deviation,
  s.variance
FROM strata AS s;

COMMENT ON VIEW reporting.strata IS 'One row for each stratum of a run.';
COMMENT ON COLUMN reporting.strata.run_id IS 'Its run.';
COMMENT ON COLUMN reporting.strata.domain IS 'Null without domains.';
COMMENT ON COLUMN reporting.strata.stratum IS 'From 1, within its domain.';
COMMENT ON COLUMN reporting.strata.kind IS 'TAKE_SOME, TAKE_ALL or CERTAINTY.';
COMMENT ON COLUMN reporting.strata.lower_bound IS 'Exclusive. Null where there is none.';
COMMENT ON COLUMN reporting.strata.upper_bound IS 'Inclusive. Null where there is none.';
COMMENT ON COLUMN reporting.strata.population_size IS 'Its units.';
COMMENT ON COLUMN reporting.strata.sample_size IS 'The units to draw.';
COMMENT ON COLUMN reporting.strata.weight IS 'The design weight.';
COMMENT ON COLUMN reporting.strata.response_rate IS 'The expected rate that its variance assumes.';
COMMENT ON COLUMN reporting.strata.mean IS 'Of the study column.';
COMMENT ON COLUMN reporting.strata.standard_deviation IS 'Of the study column.';
COMMENT ON COLUMN reporting.strata.variance IS 'Its term of the variance of the run.';

CREATE VIEW reporting.annotations AS SELECT
  a.run_id,
  a.position + 1 AS number,
  a.label,
  a.note,
  a.created_at,
  a.created_by
FROM annotations AS a;

COMMENT ON VIEW reporting.annotations IS 'One row for each annotation of a run.';
COMMENT ON COLUMN reporting.annotations.run_id IS 'Its run.';
COMMENT ON COLUMN reporting.annotations.number IS 'From 1, in the order added to the run.';
COMMENT ON COLUMN reporting.annotations.label IS 'As it was written.';
COMMENT ON COLUMN reporting.annotations.note IS 'Free text.';
COMMENT ON COLUMN reporting.annotations.created_at IS 'When it was added.';
COMMENT ON COLUMN reporting.annotations.created_by IS 'The token that added it.';
