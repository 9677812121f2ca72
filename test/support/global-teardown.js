export default function globalTeardown() {
  return globalThis.removeTestPostgres();
}
