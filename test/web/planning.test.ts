import { readFile } from 'node:fs/promises';
import { beforeAll, expect, test } from 'vitest';
import { endlessRequest, FIRMS, G } from '../support/populations.js';
import { useService } from '../support/service.js';
import { describeInBrowser, visit } from './browser.js';

describeInBrowser('planning', () => {
  const service = useService();
  let small, firms;
  beforeAll(async () => {
    small = await service.createDataset(G);
    firms = (await service.upload(await readFile(FIRMS), { idColumn: 'id' })).id;
  });

  test('finds the known optimum, and the same request again comes from the catalog', async () => {
    const user = await visit(service, `/datasets/${small}`);
    await user.fill({ 'Strata (L)': '2', 'Sample size (n)': '6', Allocation: 'OPTIMAL' });
    const id = await user.findDesign();
    expect((await user.rows('Strata')).map((row) => row.slice(0, 6))).toEqual([
      ['1', '–', '22', '8', '2', '4.00'],
      ['2 take-all', '22', '–', '4', '4', '1.00'],
    ]);
    // The variance is 1240.714 and the total 736.
    expect([await user.fact('CV'), await user.fact('Outcome')]).toEqual(['4.79%', 'Proven best']);
    expect(await user.role('list', 'Warnings').innerText()).toContain('optimistic');
    expect(await user.page.getByText('From the catalog').count()).toBe(0);

    await user.page.goBack();
    expect(await user.findDesign()).toBe(id);
    expect(await user.text('From the catalog')).toContain('first requested');
  });

  test('sends every option as a script would, and starts from a run without losing one', async () => {
    const user = await visit(service, `/datasets/${firms}`);
    await user.page.getByText('More options').click();
    await user.fill({
      'Size column (X)': 'turnover',
      'Study column (Y)': 'payroll',
      Allocation: 'PROPORTIONAL',
      'Strata (L)': '3',
      Aim: 'targetCv',
      'Target CV (%)': '10.7',
      Method: 'CUMULATIVE_ROOT_FREQUENCY',
      Classes: '200',
      'Take all above': '20,000',
      'Must take': 'F0002\nF0001\n',
      'Least units in a stratum': '3',
      'Least sample in a stratum': '2',
      'Response rates': '0.9, 0.95 1',
      'Variance divisor': 'N',
      'Time limit (seconds)': '45',
      'Leave out rows with a blank in a column in use': true,
    });
    await user.page.getByLabel('region (').check();
    await user.press('Add an exception');
    await user.fill({ Domain: 'East', 'Its n': '60' });
    const id = await user.findDesign();

    const same = await service.stratify(
      {
        datasetId: firms,
        sizeColumn: 'turnover',
        studyColumn: 'payroll',
        strataCount: 3,
        targetCv: 0.107,
        method: 'CUMULATIVE_ROOT_FREQUENCY',
        binCount: 200,
        takeAllAbove: 20_000,
        mustTake: ['F0001', 'F0002'],
        minStratumSize: 3,
        minStratumSample: 2,
        responseRates: [0.9, 0.95, 1],
        varianceDivisor: 'N',
        excludeMissing: true,
        domainColumns: ['region'],
        domainOverrides: [{ label: 'East', sampleSize: 60 }],
      },
      'id settings { timeLimitSeconds }',
    );
    expect(same).toEqual({ id, cached: true, settings: { timeLimitSeconds: 45 } });
    expect([await user.fact('Outcome'), await user.fact('Exceptions')]).toEqual(['Scored only', 'East: n = 60']);
    await user.follow('Change settings');
    expect(await user.findDesign()).toBe(id);
  });

  test.each([
    [{ 'Sample size (n)': '13' }, 'Sample size (n)', '12'],
    [{ 'Strata (L)': '2.5' }, 'Strata (L)', 'whole number'],
    [{ Aim: 'targetCv' }, 'Target CV (%)', 'Give the CV'],
    [{ Aim: 'targetCv', 'Target CV (%)': '2,5' }, 'Target CV (%)', 'with a point'],
    [{ Method: 'GIVEN', Boundaries: '40 9' }, 'Boundaries', 'must rise'],
    [{ Method: 'GIVEN', Boundaries: '9,400' }, 'Boundaries', 'no commas'],
    [{ 'Response rates': '80' }, 'Response rates', 'give 0.8'],
  ])('refuses %o beside the field, unfolded and focused', async (values, label, part) => {
    const user = await visit(service, `/datasets/${small}`);
    await user.page.getByText('More options').click();
    await user.fill(values);
    await user.page.getByText('More options').click();
    await user.press('Find the design');
    expect(await user.errorAt(label)).toContain(part);
    await expect.poll(() => user.field(label).evaluate((control) => control === document.activeElement)).toBe(true);
  });

  test('draws CV against n from the form, and stores no run', async () => {
    const stored = await service.count('runs');
    const user = await visit(service, `/datasets/${small}`);
    await user.fill({ 'Values of L': '3 2', 'Values of n': '4 6 12' });
    await user.press('Draw the curves');
    const [two, three] = await user.rows('CV by n and L');
    expect(two.slice(2)).toEqual(['4.79%', '0.00%']);
    expect(three.slice(0, 2)).toEqual(['L = 3', 'no design']);
    await expect
      .poll(() =>
        user
          .role('img', /CV against n/)
          .locator('[aria-label=line] path')
          .count(),
      )
      .toBe(2);
    expect(await service.count('runs')).toBe(stored);
  });

  test("shows a long run's progress, and cancels it", async () => {
    const { id } = await service.stratify(await endlessRequest(service));
    const user = await visit(service, `/runs/${id}`);
    const elapsed = () => user.role('progressbar').evaluate(({ value }) => value);
    await expect.poll(elapsed).toBeGreaterThan(0);
    await expect.poll(elapsed).toBeGreaterThan(await elapsed());
    await user.press('Cancel the run');
    expect(await user.role('alert').innerText()).toContain('cancelled');
    expect(await service.statusOf(id)).toBe('CANCELLED');
  });

  test('keeps the list of runs up to date', async () => {
    const { id } = await service.stratify(await endlessRequest(service));
    const user = await visit(service, '/runs');
    const newest = async () => (await user.rows('Runs'))[0];
    await expect.poll(newest).toContain('Running');
    await service.cancel(id);
    await expect.poll(newest).toContain('Cancelled');
  });

  test('turns into the report when a run ends, and does not call a stopped search proven', async () => {
    const user = await visit(service);
    const { id } = await service.stratify({ ...(await endlessRequest(service)), timeLimitSeconds: 3 });
    await user.page.goto(`/runs/${id}`);
    expect(await user.fact('Outcome')).toBe('Not proven');
    expect(await user.role('list', 'Warnings').innerText()).toContain('time limit');
    expect(await user.role('region', 'Proof').innerText()).toContain('stopped before its proof was complete');
  });
});
