import { expect, test } from 'vitest';
import { G } from '../support/populations.js';
import { useService } from '../support/service.js';
import { describeInBrowser, visit } from '../web/browser.js';

describeInBrowser('the explorer', () => {
  const service = useService();

  test('runs a query and shows the schema, with nothing from outside', async () => {
    await service.createDataset({ name: 'explored', values: G });
    const { page } = await visit(service, '/graphql');

    await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
    await page.getByRole('button', { name: 'Mutation : Mutation' }).click();
    await expect.poll(() => page.locator('body').innerText()).toContain('createDataset');

    await page.getByRole('button', { name: 'Run operation' }).click();
    await expect.poll(() => page.locator('body').innerText()).toContain('"explored"');
  });
});
