import { readdirSync } from 'node:fs';
import { EXAMPLES } from '../../scripts/support/library-examples.js';
import { runProgram } from '../memory/program.js';
import { temporaryFolder } from '../support/spawned-venue.js';

test.each(['The exchange in memory', 'A throwaway venue'])(
  '"%s" prints what the manual shows and nothing else, whatever the settings, and leaves no file',
  async (title) => {
    const { program, output } = EXAMPLES.find((example) => example.title === title);
    const TMPDIR = await temporaryFolder();
    const settings = {
      TMPDIR,
      DATABASE_URL: 'postgres://127.0.0.1:1/none',
      PGSSLMODE: 'require',
      KONTOR_LOG_LEVEL: 'x',
    };
    expect(await runProgram(program, settings)).toEqual({ stdout: output, stderr: '', status: 0 });
    expect(readdirSync(TMPDIR)).toEqual([]);
  },
);
