const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const list = (counts) =>
  Object.entries(counts)
    .map(([name, count]) => `${count} ${name}`)
    .join(', ');

/** The figures of a run, as Markdown. */
export function summarize({ strikes, commands, failures, losses, streams, business, verification }) {
  const kinds = [...new Set(strikes.map(({ kind }) => kind))].sort();
  const rejected = commands.filter(({ replies }) => replies[0].rejection).length;
  const repeated = commands.filter(({ replies }) => replies.length > 1).length;
  const overStreams = (count) => sum(Object.values(streams).map(count));
  return [
    '| Fault | Count | New epoch | Median outage, ms | Longest, ms |',
    '| --- | --: | --: | --: | --: |',
    ...kinds.map((kind) =>
      row(
        kind,
        strikes.filter((strike) => strike.kind === kind),
      ),
    ),
    row('All', strikes),
    '',
    `Commands: ${commands.length} acknowledged, ${rejected} of them rejections, ${repeated} answered more than once.`,
    `Failed attempts: ${list(failures)}.`,
    `Business: ${list(business)}.`,
    `Streams: ${overStreams(({ items }) => items.length)} items in ${overStreams(({ subscriptions }) => subscriptions)} subscriptions.`,
    `Promotions lost ${sum(losses.map(({ requestIds }) => requestIds.length))} entries and ${overStreams(({ refused }) => refused.length)} stream items.`,
    verification.output.trim(),
  ].join('\n');
}

function row(name, strikes) {
  const outages = strikes.map(({ outageMilliseconds }) => Math.round(outageMilliseconds)).sort((a, b) => a - b);
  const newEpochs = strikes.filter(({ hasNewEpoch }) => hasNewEpoch).length;
  return `| ${[name, strikes.length, newEpochs, outages[outages.length >> 1], outages.at(-1)].join(' | ')} |`;
}
