export const MEGABYTE = 1024 * 1024;

/** A file is held in memory whole, since all of it is checked before any of it is booked. */
export const IMPORT_LIMITS = {
  fileBytes: 20 * MEGABYTE,
  /** All parts of a workbook together. */
  unpackedBytes: 100 * MEGABYTE,
  /** The files within a workbook. */
  parts: 10_000,
  /** Below the header, and not empty. */
  rows: 100_000,
  /** Empty rows included: the last row of a spreadsheet. */
  lastRow: 1_048_576,
  /** Rows times columns, up to the last of each that holds a value, over all sheets. */
  cells: 5_000_000,
  /** Empty rows do not count. */
  rowsAboveHeader: 50,
};
