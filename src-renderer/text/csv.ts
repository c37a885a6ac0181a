import Papa from 'papaparse';

/** Text that a spreadsheet would take for a formula is escaped. */
export function csvText(fields: string[], data: unknown[][]): string {
  return Papa.unparse({ fields, data }, { escapeFormulae: true }) + '\r\n';
}
