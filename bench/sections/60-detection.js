import { MINUTE } from '../../dist/exchange/values/time.js';
import { prepare, run } from '../surveillance/run.js';
import { ABUSES } from '../surveillance/scripts.js';

const LEAST_RECALL = 0.9;
const MOST_FALSE_ALERTS = 5;

/** The alert names the culprit, and links something that was done in the episode. */
function isAbout(alert, { culprit, orderIds, tradeIds }) {
  const isLinked = alert.orderIds.some((id) => orderIds.has(id)) || alert.tradeIds.some((id) => tradeIds.has(id));
  return isLinked && alert.memberIds.includes(culprit);
}

/** Members drawn at random do trade with themselves, so those alerts are true. */
function falseAlertsIn({ alerts, episodes }) {
  return alerts.filter((alert) => alert.kind !== 'CROSS_TRADE' && !episodes.some((each) => isAbout(alert, each)));
}

function mostInTenMinutes(alerts) {
  const times = alerts.map(({ raisedAt }) => raisedAt);
  return Math.max(0, ...times.map((from) => times.filter((at) => at >= from && at < from + 10 * MINUTE).length));
}

function recallRow(title, { found, planted }, beside) {
  const ratio = found / planted;
  const measured = `${found} of ${planted}`;
  return { title, measured, beside, ratio, target: `at least ${LEAST_RECALL}`, isMet: ratio >= LEAST_RECALL };
}

/** One run of the background alone, and one for each detector with its episodes planted in it. */
export default function detection(_, { flow, seed }) {
  const background = prepare(flow, 100 * seed);
  const clean = run(background, undefined, 100 * seed + 1);
  const all = { found: 0, planted: 0, spoilt: 0, worst: 0 };
  const rows = Object.entries(ABUSES).map(([kind, abuse], index) => {
    const result = run(background, abuse, 100 * seed + 3 + 2 * index);
    const planted = result.episodes.filter(({ cameOff }) => cameOff);
    const found = planted.filter((each) => result.alerts.some((alert) => alert.kind === kind && isAbout(alert, each)));
    all.found += found.length;
    all.planted += planted.length;
    all.spoilt += result.episodes.length - planted.length;
    all.worst = Math.max(all.worst, mostInTenMinutes(falseAlertsIn(result)));
    const unplanted = `${clean.alerts.filter((alert) => alert.kind === kind).length} alerts with none planted`;
    return recallRow(`… ${kind}`, { found: found.length, planted: planted.length }, unplanted);
  });
  const falseRow = (title, count) => ({
    title: `False alerts in the worst ten minutes, ${title}`,
    measured: String(count),
    target: `at most ${MOST_FALSE_ALERTS}`,
    isMet: count <= MOST_FALSE_ALERTS,
  });
  return [
    recallRow('Planted episodes found (model-labelled)', all, `${all.spoilt} more that the market spoilt`),
    ...rows,
    falseRow('of the background alone', mostInTenMinutes(falseAlertsIn(clean))),
    falseRow('of any run with episodes', all.worst),
  ];
}
