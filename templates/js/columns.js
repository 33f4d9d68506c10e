// Turns the columns of `src/render/html/columns.rs` back into records.

/**
 * @typedef {{differences: number[]} | {present: number[], values: Column} | {lengths: number[], items: Column}
 *   | {fields: {[key: string]: Column}} | {plain: unknown[]}} Column
 */

/**
 * @param {Column} column
 * @returns {unknown[]}
 */
export function fromColumn(column) {
  let at = 0;
  if ("differences" in column) return column.differences.map((difference) => (at += difference));
  if ("present" in column) {
    const values = fromColumn(column.values);
    return column.present.map((present) => (present ? values[at++] : null));
  }
  if ("lengths" in column) {
    const items = fromColumn(column.items);
    return column.lengths.map((length) => items.slice(at, (at += length)));
  }
  if ("fields" in column) {
    const fields = Object.entries(column.fields).map(([key, field]) => ({ key, values: fromColumn(field) }));
    return fields[0].values.map((_, row) => Object.fromEntries(fields.map(({ key, values }) => [key, values[row]])));
  }
  return column.plain;
}
