import { lazy, type ComponentType } from 'react';
import { AuctionsView } from '../auctions/auctions-view.tsx';
import type { UserRole } from '../generated/operations.ts';
import { MarketView } from '../market/market-view.tsx';
import { RegistrationView } from '../registration/registration-view.tsx';
import { SupervisionView } from '../supervision/supervision-view.tsx';
import { AlertsView } from '../surveillance/alerts-view.tsx';
import { CasesView } from '../surveillance/cases-view.tsx';

export const VIEWS = {
  market: MarketView,
  auctions: AuctionsView,
  registration: RegistrationView,
  alerts: AlertsView,
  cases: CasesView,
  supervision: SupervisionView,
  graphiql: lazy(() => import('../explorer/explorer.tsx')),
} satisfies Record<string, ComponentType>;

export type ViewName = keyof typeof VIEWS;
type Views = readonly [first: ViewName, ...others: ViewName[]];

const OF_MEMBERS: Views = ['market', 'auctions', 'registration', 'graphiql'];

export const VIEWS_OF: Readonly<Record<UserRole, Views>> = {
  TRADER: OF_MEMBERS,
  ALGO: OF_MEMBERS,
  RISK_MANAGER: OF_MEMBERS,
  VIEWER: OF_MEMBERS,
  STP: ['registration', 'market', 'graphiql'],
  SURVEILLANCE: ['alerts', 'cases', 'market', 'auctions', 'graphiql'],
  SUPERVISION: ['supervision', 'auctions', 'market', 'alerts', 'cases', 'graphiql'],
};
