import type { RunStatus, RunSummaryFragment } from '../generated/operations.js';
import { METHODS } from '../ui/names.js';

export function isUnfinished({ status }: { status: RunStatus }): boolean {
  return status === 'QUEUED' || status === 'RUNNING';
}

/** Such as "payroll by turnover within region, optimal allocation". */
export function describeDesign(settings: Omit<RunSummaryFragment['settings'], 'strataCount'>): string {
  const { sizeColumn, studyColumn, domainColumns, allocation, method } = settings;
  const columns = studyColumn === sizeColumn ? sizeColumn : `${studyColumn} by ${sizeColumn}`;
  const domains = domainColumns.length > 0 ? ` within ${domainColumns.join(' and ')}` : '';
  const rule = method === 'EXACT' ? '' : `, ${METHODS[method].toLowerCase()}`;
  return `${columns}${domains}, ${allocation.toLowerCase()} allocation${rule}`;
}
