import { readdirSync } from 'node:fs';

/** Every module in a folder of test/properties, by name, so that adding a file is all it takes. */
export async function importFolder(name) {
  const folder = new URL(`../${name}/`, import.meta.url);
  const modules = [];
  for (const file of readdirSync(folder).sort()) modules.push(await import(new URL(file, folder).href));
  return modules;
}
