import type { CommandKind } from './commands.ts';
import type { UserRole } from './records/user.ts';

export type Roles = readonly UserRole[];

const SUPERVISION: Roles = ['SUPERVISION'];
export const EXCHANGE: Roles = ['SUPERVISION', 'SURVEILLANCE'];
/** § 12(2), and supervision on a trader's instruction (§ 13). */
const TRADERS: Roles = ['TRADER', 'ALGO', 'SUPERVISION'];
const REGISTRARS: Roles = [...TRADERS, 'STP'];
const BACK_OFFICE: Roles = [...REGISTRARS, 'RISK_MANAGER'];
const RISK_MANAGERS: Roles = ['RISK_MANAGER'];
const LIMIT_HOLDERS: Roles = ['RISK_MANAGER', 'SUPERVISION'];

/** What a user may send. Only a node ends sessions. */
export type UserCommand = Exclude<CommandKind, 'endSessions'>;

/** The roles that may give each command. The handlers rely on it, so every way into the exchange checks it first. */
export const COMMAND_ROLES: Readonly<Record<UserCommand, Roles>> = {
  advanceClock: SUPERVISION,
  setCalendarDay: SUPERVISION,
  setTradingDay: SUPERVISION,
  admitMember: SUPERVISION,
  amendMember: SUPERVISION,
  createUser: SUPERVISION,
  amendUser: SUPERVISION,
  disableUser: SUPERVISION,
  enableUser: SUPERVISION,
  rotateToken: SUPERVISION,
  defineProduct: SUPERVISION,
  amendProduct: SUPERVISION,
  listInstrument: SUPERVISION,
  listCombination: SUPERVISION,
  setSettlementPrice: SUPERVISION,
  placeOrder: TRADERS,
  modifyOrder: TRADERS,
  cancelOrder: TRADERS,
  releaseOrder: TRADERS,
  cancelOrders: TRADERS,
  submitOrders: TRADERS,
  enterQuote: TRADERS,
  enterQuotes: TRADERS,
  modifyQuotes: TRADERS,
  cancelQuotes: TRADERS,
  suspendQuotes: TRADERS,
  reactivateQuotes: TRADERS,
  setOrderLimit: LIMIT_HOLDERS,
  setPositionLimit: LIMIT_HOLDERS,
  setCashLimit: LIMIT_HOLDERS,
  setOrderLimitException: RISK_MANAGERS,
  setUserGroup: RISK_MANAGERS,
  setProductAccess: RISK_MANAGERS,
  setKillSwitch: RISK_MANAGERS,
  setMaxLimitExceptions: SUPERVISION,
  halt: SUPERVISION,
  resume: SUPERVISION,
  releaseInterruption: SUPERVISION,
  setReferencePrice: SUPERVISION,
  deleteOrder: SUPERVISION,
  deleteMemberOrders: SUPERVISION,
  publishNotice: SUPERVISION,
  announceCross: TRADERS,
  setAffiliation: SUPERVISION,
  assignDesk: SUPERVISION,
  setThresholds: EXCHANGE,
  openCase: EXCHANGE,
  updateCase: EXCHANGE,
  offerRegistration: REGISTRARS,
  confirmRegistration: REGISTRARS,
  declineRegistration: REGISTRARS,
  withdrawRegistration: REGISTRARS,
  registerBrokerTrade: REGISTRARS,
  registerBrokerTrades: REGISTRARS,
  bidInVolumeAuction: REGISTRARS,
  withdrawVolumeBid: REGISTRARS,
  authorizeBroker: BACK_OFFICE,
  authorizeClient: BACK_OFFICE,
  giveUpTrade: BACK_OFFICE,
  acceptGiveUp: BACK_OFFICE,
  declineGiveUp: BACK_OFFICE,
  withdrawGiveUp: BACK_OFFICE,
  transferTrade: BACK_OFFICE,
  separateTrade: BACK_OFFICE,
  adjustOpenClose: BACK_OFFICE,
  transferPosition: BACK_OFFICE,
  closeOutPosition: BACK_OFFICE,
  raiseObjection: BACK_OFFICE,
  objectToConfirmation: BACK_OFFICE,
  requestCorrection: BACK_OFFICE,
  answerCorrection: BACK_OFFICE,
  setAutoConfirmPolicy: SUPERVISION,
  waivePriceRange: SUPERVISION,
  setFinalPrice: SUPERVISION,
  decideObjection: SUPERVISION,
  cancelTrade: SUPERVISION,
  adjustTrade: SUPERVISION,
  scheduleAuction: SUPERVISION,
  adjustAuction: SUPERVISION,
  setReservePrice: SUPERVISION,
  confirmDelivery: SUPERVISION,
  cancelAuction: SUPERVISION,
  excludeBidder: SUPERVISION,
  repeatCall: SUPERVISION,
  annulAuction: SUPERVISION,
  setSellLimit: TRADERS,
  setRepresentative: SUPERVISION,
  decideBidWithdrawal: SUPERVISION,
  placeBid: TRADERS,
  modifyBid: TRADERS,
  cancelBid: TRADERS,
  requestBidWithdrawal: TRADERS,
  aggressOrder: TRADERS,
  placeBasket: TRADERS,
  setTransportCapacity: SUPERVISION,
  setIdentifier: SUPERVISION,
};

/** Why a role may not use a command or a field, if it may not. */
export function checkRole(name: string, roles: Roles, role: UserRole): string | undefined {
  return roles.includes(role) ? undefined : `${name} is for ${roles.join(', ')}, not for ${role}.`;
}
