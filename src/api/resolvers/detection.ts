import { checkThresholds, DEFAULT_THRESHOLDS, type ThresholdName } from '../../exchange/records/thresholds.ts';
import { endOf, startOf } from '../../exchange/values/time.ts';
import { records } from '../../store/tables/mappings.ts';
import { Archive } from '../../surveillance/audit/archive.ts';
import { runTrial, type TrialResult } from '../../surveillance/trial/trial.ts';
import type { Context } from '../context.ts';
import { apiError, badInput } from '../errors.ts';
import type { QueryTryThresholdsArgs, Resolvers } from '../generated/resolvers.ts';
import { command, memberOf, productOf, userOf } from './common.ts';

/** What the detectors go by: thresholds, affiliations and desks. */
export const detection: Resolvers = {
  Query: {
    thresholds: async (_, { product: productId }, { db, loaders }) => {
      if (!(await loaders.products.find(productId))) return null;
      const [set] = await records('thresholds', db.productThresholds.findMany({ where: { productId } }));
      return set ?? { productId, values: {} };
    },
    tryThresholds: (_, args, context) => tryThresholds(args, context),
    affiliations: async (_, __, { db, budget }, info) => {
      const query = db.affiliation.findMany({
        where: { group: { not: null } },
        orderBy: [{ group: 'asc' }, { memberId: 'asc' }],
      });
      return budget.spend(await records('affiliations', query), info);
    },
    deskAssignments: async (_, { member: memberId }, { db, budget }, info) => {
      const query = db.deskAssignment.findMany({
        where: { memberId, desk: { not: null } },
        orderBy: { userId: 'asc' },
      });
      return budget.spend(await records('deskAssignments', query), info);
    },
  },
  Mutation: {
    setThresholds: command('setThresholds'),
    setAffiliation: command('setAffiliation'),
    assignDesk: command('assignDesk'),
  },
  ProductThresholds: {
    product: productOf,
    values: ({ values }) =>
      (Object.entries(DEFAULT_THRESHOLDS) as [ThresholdName, number][]).map(([name, defaultValue]) => ({
        name,
        value: values[name] ?? defaultValue,
        defaultValue,
      })),
  },
  Trial: { alerts: ({ alerts }, _, { budget }, info) => budget.spend(alerts, info) },
  Affiliation: { member: memberOf },
  DeskAssignment: { user: userOf },
};

/** A trial takes a core, so a process runs one at a time. */
let isTrying = false;

async function tryThresholds(args: QueryTryThresholdsArgs, { db, loaders }: Context): Promise<TrialResult | null> {
  const { product: productId, from, to, thresholds } = args;
  const rejection = checkThresholds(thresholds);
  if (rejection) throw badInput(rejection.message);
  if (to < from) throw badInput(`to is ${to}; it cannot be before ${from}.`);
  if (!(await loaders.products.find(productId))) return null;
  const instruments = await db.instrument.findMany({ select: { id: true }, where: { productId } });
  const instrumentIds = instruments.map(({ id }) => id);

  if (isTrying) throw apiError('OVERLOADED', 'This node is running another trial; try again when it has ended.');
  isTrying = true;
  const trial = { productId, instrumentIds, thresholds, from: startOf(from), before: endOf(to) };
  return runTrial(Archive.of(db), trial).finally(() => (isTrying = false));
}
