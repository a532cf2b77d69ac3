import type { Command } from 'commander';
import { refuse } from '../base/index.js';
import { digestFrame } from '../ingest/index.js';
import { formatDesign } from './formatDesign.js';
import { printJson, printLines, printWarnings } from './output.js';
import { addPlanFlags, type PlanFlags, readPlan, solvePlan } from './Plan.js';
import { saveTables } from './saveTables.js';

const EXAMPLES = `
Examples:
  stratpath solve frame.csv --column turnover --strata 5 --sample 200
  stratpath solve frame.csv --column turnover --strata 5 --cv 0.02 --allocation optimal --json
  stratpath solve frame.csv --column turnover --strata 5 --cv 0.02 --allocation optimal --model '{"fitTo": "payroll"}'
  stratpath solve frame.csv --column turnover --boundaries 100,1000,10000 --sample 200
  stratpath solve frame.csv --column turnover --strata 5 --sample 200 --save-strata strata.csv --save-units units.csv
  stratpath solve frame.xlsx --sheet 2026 --column turnover --domain-columns region --strata 3 --cv 0.05`;

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('find the best design for a file, with no database')
    .option('--json', "print the design as JSON, with the schema's names")
    .addHelpText('after', EXAMPLES)
    .action(solveFile);
  addPlanFlags(command);
}

async function solveFile(path: string, flags: PlanFlags & { json?: true }): Promise<void> {
  if (flags.addColumn && flags.saveUnits === undefined) {
    throw refuse('addColumn', 'Columns can be added only to the file of --save-units.');
  }
  const plan = await readPlan(path, flags, { sharesColumns: true });
  const { settings, reading, frame, aside } = plan;
  let solved;
  try {
    solved = solvePlan(plan);
  } finally {
    // A row of totals may be the very cause of a refusal.
    if (aside) printWarnings((await aside).warnings);
  }
  const { design } = solved;
  await saveTables(solved, flags);

  const { digest, warnings: last } = (await aside) ?? { digest: digestFrame(frame), warnings: [] };
  const warnings = [...plan.warnings, ...last, ...design.warnings];
  if (flags.json) printJson({ ...design, warnings, settings, reading, digest });
  else printLines([...formatDesign(design, settings), `Frame digest   ${digest}`]);
  printWarnings(design.warnings);
}
