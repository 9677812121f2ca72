import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Client } from '../support/clients.js';
import { isRun } from './not-run.js';
import { examplesIn } from './pages.js';
import { Requests } from './requests.js';
import { Terminal } from './terminal.js';

const ADDRESS = '127.0.0.1:4000';
const TOKEN = /kontor_[\w-]{20,}/;

/** Does what the pages say, and knows only what they and the venue have told it. Its venue takes a free port. */
export class Reader {
  #tokens = new Map();
  #server = {};
  #keptHash;

  static async at(now) {
    return Object.assign(new Reader(), { terminal: await Terminal.open(now) });
  }

  async follow(page, wanted = () => true) {
    const requests = new Requests(this.#tokens);
    for (const example of examplesIn(page).filter(isRun).filter(wanted)) {
      const { language, source } = example;
      try {
        if (language === 'sh') await this.#type(example);
        else if (language === 'graphql') await requests.send(new Client(this.#server, this.#tokenFor(example)), source);
        else if (language === 'yaml' || language === 'jsonl') await this.#save(example);
        else throw new Error(`Nothing runs this block of ${language}: ${source}`);
      } catch (error) {
        throw new Error(`${page}: ${error.message}`, { cause: error });
      }
    }
  }

  /** Starts `kontor serve` or `kontor demo`, and notes the tokens that it prints. */
  async startVenue(command) {
    const job = this.terminal.start(`exec ${command} --port 0`);
    const isDemo = command.includes('demo');
    await job.reaches(() => (isDemo ? /Bearer \S+' \\\n +-d '.+'\n/ : TOKEN).test(job.output));
    [this.#server.url] = await job.reaches(() => /http:\/\/127\.0\.0\.1:\d+\/graphql/.exec(job.output));
    this.terminal.variables.KONTOR_URL = new URL(this.#server.url).origin;
    await job.reaches(async () => (await fetch(new URL('/readyz', this.#server.url))).ok);
    if (!isDemo) this.#tokens.set('operator', TOKEN.exec(job.output)[0]);
    for (const [, user, token] of job.output.matchAll(/^ +[A-Z_]+ +(\S+) +(kontor_\S+)$/gm))
      this.#tokens.set(user, token);
  }

  /** That of the user whom the line's comment names, or else the text last did ("as `operator`"), or else supervision's. */
  #tokenFor({ source, before }) {
    const inText = [...before.matchAll(/\b[Aa]s\s`([a-z-]+)`/g)].map(([, user]) => user);
    const named = [/# ([a-z-]+)$/.exec(source)?.[1], ...inText.reverse(), 'operator', 'supervision'];
    return this.#tokens.get(named.find((user) => this.#tokens.has(user)));
  }

  async #type(example) {
    const command = example.source.replace(/\s+# .*$/, '').replace(/^npm start$/, 'kontor demo');
    if (/^kontor (serve|demo)/.test(command)) return this.startVenue(command);
    const token = this.#tokenFor(example);
    this.terminal.variables.TOKEN = token;
    const line = command
      .replace('TOKEN=…', `TOKEN=${token}`)
      .replaceAll(ADDRESS, new URL(this.#server.url).host)
      .replace(/\bHASH\b/, this.#keptHash);
    if (line.includes('examples/stp/main.js')) return this.#link(line);
    const output = await this.terminal.run(
      /\bID\b/.test(line) ? line.replace(/\bID\b/, await this.#firstExportedAuction()) : line,
    );
    if (output.includes('"errors"')) throw new Error(`${command} printed ${output}`);
    this.#keptHash = /\b[0-9a-f]{64}\b/.exec(output)?.[0] ?? this.#keptHash;
    for (const [, user, own] of output.matchAll(/^\+ user (\S+).*?(kontor_\S+)/gm)) this.#tokens.set(user, own);
    return undefined;
  }

  /** The link follows its streams for good, so it has done its work once its logbook has a trade. */
  async #link(line) {
    const job = this.terminal.start(`exec env ${line}`);
    const logbook = await job.reaches(async () => {
      const text = await this.#read('logbook.jsonl').catch(() => '');
      return /"rejection":\{|"kind":"trade"/.test(text) && text;
    });
    if (logbook.includes('"rejection":{')) throw new Error(`The deal was rejected: ${logbook}`);
  }

  async #firstExportedAuction() {
    const [, row] = (await this.#read('auctions.csv')).split('\n');
    return row.split(',')[0];
  }

  /** Under the name that the text last gave. A venue file that is only a part of one is applied at once. */
  async #save({ language, source, before }) {
    const paragraph = before
      .replaceAll(/<!--.*?-->/g, '')
      .trimEnd()
      .split('\n\n')
      .at(-1);
    const [, name] = /[Ss]ave [^`]*`([\w.]+)`/.exec(paragraph) ?? [];
    if (name === undefined && language === 'jsonl') throw new Error(`The text does not say where this goes: ${source}`);
    await writeFile(join(this.terminal.folder, name ?? 'part.yaml'), source);
    if (name === undefined) await this.#type({ source: 'KONTOR_TOKEN=… kontor apply part.yaml', before });
  }

  #read(name) {
    return readFile(join(this.terminal.folder, name), 'utf8');
  }
}
