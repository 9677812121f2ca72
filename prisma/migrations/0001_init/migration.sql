-- CreateEnum
CREATE TYPE "MemberRole" AS ENUM ('PARTICIPANT', 'CLEARING_MEMBER', 'MARKET_MAKER', 'TRADING_BROKER', 'NON_TRADING_BROKER', 'AUCTION_BIDDER', 'AUCTIONEER', 'SYSTEM_OPERATOR', 'CLIENT', 'CLEARING_HOUSE');

-- CreateEnum
CREATE TYPE "UserRole" AS ENUM ('TRADER', 'ALGO', 'STP', 'RISK_MANAGER', 'VIEWER', 'SUPERVISION', 'SURVEILLANCE');

-- CreateEnum
CREATE TYPE "Calendar" AS ENUM ('GENERAL', 'GAS_DERIVATIVES', 'GAS_SPOT', 'SETTLEMENT');

-- CreateEnum
CREATE TYPE "Commodity" AS ENUM ('POWER', 'NATURAL_GAS', 'EMISSIONS', 'FREIGHT', 'OTHER');

-- CreateEnum
CREATE TYPE "ProductKind" AS ENUM ('SPOT', 'FUTURE', 'OPTION');

-- CreateEnum
CREATE TYPE "MarketModel" AS ENUM ('CONTINUOUS', 'REGISTRATION_ONLY', 'SEALED_AUCTION', 'CLICK_TO_TRADE', 'CONTINUOUS_LIMIT_ONLY', 'CONTINUOUS_WITH_AUCTIONS');

-- CreateEnum
CREATE TYPE "Release" AS ENUM ('R0072A', 'R0067A', 'R2013', 'R0028A');

-- CreateEnum
CREATE TYPE "LoadProfile" AS ENUM ('BASE', 'PEAK', 'GAS_DAY');

-- CreateEnum
CREATE TYPE "Phase" AS ENUM ('PRE_TRADING', 'TRADING', 'AUCTION_CALL', 'POST_TRADING', 'CLOSED', 'HALTED', 'EXPIRED', 'PRE_OPENING', 'FREEZE', 'MARKET_BALANCING', 'POST_TRADING_RESTRICTED');

-- CreateEnum
CREATE TYPE "OptionType" AS ENUM ('CALL', 'PUT');

-- CreateEnum
CREATE TYPE "Side" AS ENUM ('BUY', 'SELL');

-- CreateEnum
CREATE TYPE "OrderType" AS ENUM ('LIMIT', 'MARKET', 'STOP', 'ONE_CANCELS_OTHER', 'STOP_LIMIT', 'MARKET_TO_LIMIT');

-- CreateEnum
CREATE TYPE "Validity" AS ENUM ('GOOD_FOR_DAY', 'GOOD_TILL_CANCELLED', 'GOOD_TILL_DATE', 'OPENING_AUCTION_ONLY', 'CLOSING_AUCTION_ONLY', 'AUCTION_ONLY', 'ACCEPT_SURPLUS');

-- CreateEnum
CREATE TYPE "ExecutionCondition" AS ENUM ('IMMEDIATE_OR_CANCEL', 'FILL_OR_KILL', 'ALL_OR_NONE', 'BOOK_OR_CANCEL');

-- CreateEnum
CREATE TYPE "OrderStatus" AS ENUM ('OPEN', 'FILLED', 'CANCELLED', 'EXPIRED');

-- CreateEnum
CREATE TYPE "CancelReason" AS ENUM ('REQUESTED', 'EXECUTION_CONDITION', 'SELF_MATCH', 'DISCONNECT', 'QUOTE_REPLACED', 'QUOTE_SUSPENDED', 'PRODUCT_DEACTIVATED', 'KILL_SWITCH', 'SUPERVISION', 'WOULD_CROSS', 'CASH_LIMIT', 'NEW_MINIMUM');

-- CreateEnum
CREATE TYPE "PositionAccount" AS ENUM ('P1', 'P2', 'A1', 'M1', 'M2');

-- CreateEnum
CREATE TYPE "OpenClose" AS ENUM ('OPEN', 'CLOSE');

-- CreateEnum
CREATE TYPE "SelfMatchPrevention" AS ENUM ('CANCEL_INCOMING', 'CANCEL_RESTING', 'CANCEL_BOTH');

-- CreateEnum
CREATE TYPE "QuoteStatus" AS ENUM ('ACTIVE', 'SUSPENDED', 'ENDED');

-- CreateEnum
CREATE TYPE "TradeKind" AS ENUM ('ORDER_BOOK', 'CALL_AUCTION', 'REGISTERED', 'SEALED_AUCTION');

-- CreateEnum
CREATE TYPE "TradeStatus" AS ENUM ('ACTIVE', 'CANCELLED');

-- CreateEnum
CREATE TYPE "FillStatus" AS ENUM ('ACTIVE', 'MOVED', 'CANCELLED');

-- CreateEnum
CREATE TYPE "LimitHolder" AS ENUM ('EXCHANGE', 'CLEARING_MEMBER', 'MEMBER');

-- CreateEnum
CREATE TYPE "TradingType" AS ENUM ('ORDER_BOOK', 'REGISTRATION');

-- CreateEnum
CREATE TYPE "CashLimitScope" AS ENUM ('DERIVATIVES', 'AUCTIONS', 'GAS_SPOT');

-- CreateEnum
CREATE TYPE "HaltScope" AS ENUM ('VENUE', 'PRODUCT', 'INSTRUMENT', 'MEMBER');

-- CreateEnum
CREATE TYPE "NoticeKind" AS ENUM ('ANNOUNCEMENT', 'HALT', 'RESUMPTION', 'DELETION', 'RESTRICTION', 'CANCELLATION');

-- CreateEnum
CREATE TYPE "CaseStatus" AS ENUM ('OPEN', 'INVESTIGATING', 'CLOSED');

-- CreateEnum
CREATE TYPE "CaseOutcome" AS ENUM ('NO_ABUSE', 'WARNING', 'REFERRED', 'REPORTED');

-- CreateEnum
CREATE TYPE "LedgerKind" AS ENUM ('TRADE', 'CANCELLATION', 'GIVE_UP', 'TAKE_UP', 'TRADE_TRANSFER', 'TRADE_SEPARATION', 'OPEN_CLOSE_ADJUSTMENT', 'POSITION_TRANSFER', 'CLOSING_OUT', 'CASCADE', 'FINAL_SETTLEMENT');

-- CreateEnum
CREATE TYPE "GiveUpStatus" AS ENUM ('PENDING', 'ACCEPTED', 'DECLINED', 'CANCELLED');

-- CreateEnum
CREATE TYPE "RegistrationRoute" AS ENUM ('BILATERAL', 'GIVE_UP', 'BUYER_ONLY', 'SELLER_ONLY', 'DIRECT');

-- CreateEnum
CREATE TYPE "RegistrationStatus" AS ENUM ('PENDING', 'IN_AUCTION', 'CONCLUDED', 'WITHDRAWN', 'DECLINED', 'EXPIRED');

-- CreateEnum
CREATE TYPE "MandateKind" AS ENUM ('BROKER', 'CLIENT');

-- CreateEnum
CREATE TYPE "ObjectionGround" AS ENUM ('SYSTEM_ERROR', 'ENTRY_MISTAKE', 'WITHOUT_MANDATE', 'BROKER_ERROR');

-- CreateEnum
CREATE TYPE "ObjectionStatus" AS ENUM ('PENDING', 'UPHELD', 'DISMISSED', 'MOOT');

-- CreateEnum
CREATE TYPE "CorrectionStatus" AS ENUM ('PENDING', 'APPLIED', 'DECLINED', 'EXPIRED', 'MOOT');

-- CreateEnum
CREATE TYPE "AuctionProcedure" AS ENUM ('SPOT_0072A', 'SPOT_2013', 'FUTURES_2013', 'SPOT_0028A', 'FUTURES_0028A');

-- CreateEnum
CREATE TYPE "AuctionFallback" AS ENUM ('CARRY_OVER', 'REPLACEMENT');

-- CreateEnum
CREATE TYPE "AuctionMarket" AS ENUM ('PRIMARY', 'SECONDARY');

-- CreateEnum
CREATE TYPE "TieBreak" AS ENUM ('RANDOM', 'TIME');

-- CreateEnum
CREATE TYPE "AuctionStatus" AS ENUM ('SCHEDULED', 'CALL', 'PRICING', 'CLEARED', 'CANCELLED');

-- CreateEnum
CREATE TYPE "AuctionCancellation" AS ENUM ('TOO_FEW_BIDS', 'BELOW_RESERVE', 'NO_VOLUME', 'SUPERVISION', 'OUTSIDE_PRICE_RANGE', 'ANNULLED');

-- CreateEnum
CREATE TYPE "BidStatus" AS ENUM ('LIVE', 'CANCELLED', 'ALLOCATED', 'UNSUCCESSFUL');

-- CreateEnum
CREATE TYPE "WithdrawalStatus" AS ENUM ('REQUESTED', 'GRANTED', 'REFUSED', 'LAPSED');

-- CreateEnum
CREATE TYPE "Tenor" AS ENUM ('WITHIN_DAY', 'DAY', 'WEEKEND', 'MONTH', 'QUARTER', 'YEAR');

-- CreateEnum
CREATE TYPE "GasCondition" AS ENUM ('PRICE_VOLUME', 'DEAL_VOLUME', 'BASKET', 'ALL_OR_NONE', 'ICEBERG');

-- CreateEnum
CREATE TYPE "IdentifierScope" AS ENUM ('VENUE', 'MEMBER', 'PRODUCT');

-- CreateEnum
CREATE TYPE "IdentifierScheme" AS ENUM ('ACER', 'LEI', 'EIC', 'MIC');

-- CreateEnum
CREATE TYPE "AlertKind" AS ENUM ('CROSS_TRADE', 'PRE_ARRANGED_TRADE', 'WASH_TRADE', 'SPOOFING', 'QUOTE_STUFFING', 'MOMENTUM_IGNITION', 'MARKING_THE_CLOSE', 'FRONT_RUNNING', 'OFF_MARKET_REGISTRATION', 'AUCTION_CONCENTRATION');

-- CreateEnum
CREATE TYPE "AuditKind" AS ENUM ('ENTERED', 'MODIFIED', 'TRIGGERED', 'NEW_PEAK', 'EXECUTED', 'CANCELLED', 'EXPIRED', 'REJECTED', 'FILL', 'BID', 'CROSS_REQUEST', 'LIMITED', 'SET_ASIDE', 'BROUGHT_BACK');

-- CreateTable
CREATE TABLE "venue" (
    "id" INTEGER NOT NULL,
    "epoch" INTEGER NOT NULL,
    "simulated" BOOLEAN NOT NULL,
    "now" TIMESTAMPTZ(3) NOT NULL,
    "position" BIGINT NOT NULL,
    "lastOrderId" BIGINT NOT NULL,
    "lastTradeId" BIGINT NOT NULL,
    "journalHash" TEXT NOT NULL,
    "nodeKey" TEXT NOT NULL,

    CONSTRAINT "venue_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "journal" (
    "position" BIGINT NOT NULL,
    "epoch" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "kind" TEXT NOT NULL,
    "userId" TEXT,
    "onBehalfOfId" TEXT,
    "memberId" TEXT,
    "requestId" TEXT,
    "kinds" TEXT[],
    "subjects" TEXT[],
    "input" TEXT NOT NULL,
    "events" TEXT NOT NULL,
    "outcome" TEXT,
    "hash" TEXT NOT NULL,

    CONSTRAINT "journal_pkey" PRIMARY KEY ("position")
);

-- CreateTable
CREATE TABLE "members" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "roles" "MemberRole"[],
    "clearingMemberId" TEXT,
    "maxLimitExceptions" INTEGER,
    "clearingHouseId" TEXT,

    CONSTRAINT "members_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "users" (
    "id" TEXT NOT NULL,
    "role" "UserRole" NOT NULL,
    "memberId" TEXT,
    "email" TEXT,
    "disabled" BOOLEAN NOT NULL,
    "userGroup" TEXT,
    "isRepresentative" BOOLEAN NOT NULL,

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "credentials" (
    "userId" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3),

    CONSTRAINT "credentials_pkey" PRIMARY KEY ("userId")
);

-- CreateTable
CREATE TABLE "calendar_overrides" (
    "calendar" "Calendar" NOT NULL,
    "date" DATE NOT NULL,
    "isBusinessDay" BOOLEAN NOT NULL,

    CONSTRAINT "calendar_overrides_pkey" PRIMARY KEY ("calendar","date")
);

-- CreateTable
CREATE TABLE "trading_day_overrides" (
    "productId" TEXT NOT NULL,
    "date" DATE NOT NULL,
    "isTradingDay" BOOLEAN NOT NULL,

    CONSTRAINT "trading_day_overrides_pkey" PRIMARY KEY ("productId","date")
);

-- CreateTable
CREATE TABLE "products" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "group" TEXT NOT NULL,
    "commodity" "Commodity" NOT NULL,
    "kind" "ProductKind" NOT NULL,
    "marketModel" "MarketModel" NOT NULL,
    "release" "Release" NOT NULL,
    "tickSize" DECIMAL(15,6) NOT NULL,
    "lotSize" INTEGER NOT NULL,
    "negativePrices" BOOLEAN NOT NULL,
    "loadProfile" "LoadProfile",
    "hours" JSONB,
    "marketOrderRange" DECIMAL(15,6),
    "priceBand" DECIMAL(15,6),
    "maxOrderValue" DECIMAL(24,6),
    "marginPerContract" DECIMAL(24,6),
    "registrationPriceRange" DECIMAL(15,6),
    "priceRangeWaivedUntil" TIMESTAMPTZ(3),
    "volumeAuctionSeconds" INTEGER,
    "objectionMinutes" INTEGER NOT NULL,
    "objectionsExcluded" BOOLEAN NOT NULL,
    "settlementDays" INTEGER NOT NULL,
    "cascadesInto" TEXT[],
    "marketArea" TEXT,
    "listings" JSONB NOT NULL,
    "dailyPreTrading" JSONB,
    "minimumQuantity" INTEGER NOT NULL,
    "crossingAllowed" BOOLEAN NOT NULL,
    "onlySystemOperatorsAggress" BOOLEAN NOT NULL,
    "barredConditions" "GasCondition"[],
    "minimumIcebergQuantity" INTEGER,
    "minimumPeakQuantity" INTEGER,
    "priceCorridors" JSONB,
    "marketOrderInterruptionSeconds" INTEGER,
    "marketBalancingSeconds" INTEGER,

    CONSTRAINT "products_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "instruments" (
    "id" TEXT NOT NULL,
    "productId" TEXT NOT NULL,
    "phase" "Phase" NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "firstDeliveryDay" DATE,
    "lastDeliveryDay" DATE,
    "contractVolume" DECIMAL(15,6),
    "optionType" "OptionType",
    "strike" DECIMAL(15,6),
    "underlyingId" TEXT,
    "settlementPrice" DECIMAL(15,6),
    "settlementDate" DATE,
    "lastPrice" DECIMAL(15,6),
    "isPriceDetermined" BOOLEAN NOT NULL,
    "legs" JSONB,
    "lastTradeId" BIGINT,
    "cascadedInto" TEXT[],
    "finalPrice" DECIMAL(15,6),
    "tenor" "Tenor",
    "lastContractPrice" DECIMAL(15,6),
    "secondReferencePrice" DECIMAL(15,6),
    "definedReferencePrice" DECIMAL(15,6),
    "call" JSONB,

    CONSTRAINT "instruments_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "settlement_prices" (
    "instrumentId" TEXT NOT NULL,
    "date" DATE NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,

    CONSTRAINT "settlement_prices_pkey" PRIMARY KEY ("instrumentId","date")
);

-- CreateTable
CREATE TABLE "orders" (
    "id" BIGINT NOT NULL,
    "clientOrderId" TEXT,
    "instrumentId" TEXT NOT NULL,
    "memberId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "enteredById" TEXT,
    "side" "Side" NOT NULL,
    "type" "OrderType" NOT NULL,
    "price" DECIMAL(15,6),
    "stopPrice" DECIMAL(15,6),
    "triggeredAt" TIMESTAMPTZ(3),
    "isQuote" BOOLEAN NOT NULL,
    "selfMatchPrevention" "SelfMatchPrevention",
    "responsibleTraderId" TEXT,
    "sessionId" TEXT,
    "quantity" INTEGER NOT NULL,
    "filledQuantity" INTEGER NOT NULL,
    "status" "OrderStatus" NOT NULL,
    "cancelReason" "CancelReason",
    "validity" "Validity" NOT NULL,
    "validUntil" DATE,
    "condition" "ExecutionCondition",
    "account" "PositionAccount" NOT NULL,
    "openClose" "OpenClose",
    "client" TEXT,
    "enteredAt" TIMESTAMPTZ(3) NOT NULL,
    "closedAt" TIMESTAMPTZ(3),
    "rank" BIGINT NOT NULL,
    "position" BIGINT NOT NULL,
    "peakQuantity" INTEGER,
    "peakLeft" INTEGER,
    "hiddenPrice" DECIMAL(15,6),
    "isSetAside" BOOLEAN NOT NULL,

    CONSTRAINT "orders_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "quotes" (
    "id" TEXT NOT NULL,
    "memberId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "status" "QuoteStatus" NOT NULL,
    "bidOrderId" BIGINT NOT NULL,
    "askOrderId" BIGINT NOT NULL,
    "suspended" JSONB,
    "account" "PositionAccount" NOT NULL,
    "openClose" "OpenClose",
    "client" TEXT,
    "selfMatchPrevention" "SelfMatchPrevention",

    CONSTRAINT "quotes_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "trades" (
    "id" BIGINT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "kind" "TradeKind" NOT NULL,
    "status" "TradeStatus" NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,
    "quantity" INTEGER NOT NULL,
    "contractVolume" DECIMAL(15,6) NOT NULL,
    "executedAt" TIMESTAMPTZ(3) NOT NULL,
    "buyerId" TEXT,
    "sellerId" TEXT,
    "position" BIGINT NOT NULL,
    "linkId" BIGINT,
    "setsPrice" BOOLEAN NOT NULL,
    "previousLastTradeId" BIGINT,
    "registrationId" BIGINT,
    "disclosedTo" TEXT[],
    "objectionDeadline" TIMESTAMPTZ(3),
    "settlementDay" DATE,
    "replacesId" BIGINT,
    "replacedById" BIGINT,
    "cancelledAt" TIMESTAMPTZ(3),

    CONSTRAINT "trades_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "fills" (
    "id" BIGINT NOT NULL,
    "tradeId" BIGINT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "memberId" TEXT NOT NULL,
    "clearingMemberId" TEXT NOT NULL,
    "orderId" BIGINT,
    "side" "Side" NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,
    "quantity" INTEGER NOT NULL,
    "account" "PositionAccount" NOT NULL,
    "openClose" "OpenClose",
    "client" TEXT,
    "executedAt" TIMESTAMPTZ(3) NOT NULL,
    "position" BIGINT NOT NULL,
    "status" "FillStatus" NOT NULL,
    "origin" "LedgerKind" NOT NULL,
    "parentId" BIGINT,
    "closedQuantity" INTEGER NOT NULL,
    "isEnteredByOther" BOOLEAN NOT NULL,
    "countedOn" DATE NOT NULL,
    "settlementDay" DATE,
    "clearingHouseId" TEXT,
    "approvedAt" TIMESTAMPTZ(3),
    "confirmationId" BIGINT,

    CONSTRAINT "fills_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "positions" (
    "memberId" TEXT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "account" "PositionAccount" NOT NULL,
    "long" BIGINT NOT NULL,
    "short" BIGINT NOT NULL,
    "premium" DECIMAL(48,12) NOT NULL,

    CONSTRAINT "positions_pkey" PRIMARY KEY ("memberId","instrumentId","account")
);

-- CreateTable
CREATE TABLE "order_limits" (
    "id" TEXT NOT NULL,
    "holder" "LimitHolder" NOT NULL,
    "memberId" TEXT,
    "productGroup" TEXT NOT NULL,
    "tradingType" "TradingType" NOT NULL,
    "timeSpreads" BOOLEAN NOT NULL,
    "userGroup" TEXT,
    "maxQuantity" INTEGER,

    CONSTRAINT "order_limits_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "order_limit_exceptions" (
    "id" TEXT NOT NULL,
    "memberId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "productId" TEXT NOT NULL,
    "tradingType" "TradingType" NOT NULL,
    "maxQuantity" INTEGER,

    CONSTRAINT "order_limit_exceptions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "position_limits" (
    "id" TEXT NOT NULL,
    "holder" "LimitHolder" NOT NULL,
    "memberId" TEXT NOT NULL,
    "productId" TEXT NOT NULL,
    "tradingType" "TradingType" NOT NULL,
    "maxQuantity" INTEGER,

    CONSTRAINT "position_limits_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "daily_volumes" (
    "date" DATE NOT NULL,
    "memberId" TEXT NOT NULL,
    "productId" TEXT NOT NULL,
    "tradingType" "TradingType" NOT NULL,
    "bought" BIGINT NOT NULL,
    "sold" BIGINT NOT NULL,

    CONSTRAINT "daily_volumes_pkey" PRIMARY KEY ("date","memberId","productId","tradingType")
);

-- CreateTable
CREATE TABLE "cash_limits" (
    "id" TEXT NOT NULL,
    "holder" "LimitHolder" NOT NULL,
    "memberId" TEXT NOT NULL,
    "scope" "CashLimitScope" NOT NULL,
    "amount" DECIMAL(24,6),
    "userId" TEXT,

    CONSTRAINT "cash_limits_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "product_access" (
    "memberId" TEXT NOT NULL,
    "productId" TEXT NOT NULL,
    "active" BOOLEAN NOT NULL,

    CONSTRAINT "product_access_pkey" PRIMARY KEY ("memberId","productId")
);

-- CreateTable
CREATE TABLE "kill_switches" (
    "id" TEXT NOT NULL,
    "memberId" TEXT NOT NULL,
    "holder" "LimitHolder" NOT NULL,
    "engaged" BOOLEAN NOT NULL,

    CONSTRAINT "kill_switches_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "halts" (
    "id" TEXT NOT NULL,
    "scope" "HaltScope" NOT NULL,
    "subjectId" TEXT,
    "reason" TEXT NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "endsAt" TIMESTAMPTZ(3),

    CONSTRAINT "halts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "notices" (
    "id" BIGINT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "memberId" TEXT,
    "kind" "NoticeKind" NOT NULL,
    "text" TEXT NOT NULL,
    "reason" TEXT,

    CONSTRAINT "notices_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "affiliations" (
    "memberId" TEXT NOT NULL,
    "group" TEXT,

    CONSTRAINT "affiliations_pkey" PRIMARY KEY ("memberId")
);

-- CreateTable
CREATE TABLE "desk_assignments" (
    "userId" TEXT NOT NULL,
    "memberId" TEXT NOT NULL,
    "desk" TEXT,

    CONSTRAINT "desk_assignments_pkey" PRIMARY KEY ("userId")
);

-- CreateTable
CREATE TABLE "thresholds" (
    "productId" TEXT NOT NULL,
    "values" JSONB NOT NULL,

    CONSTRAINT "thresholds_pkey" PRIMARY KEY ("productId")
);

-- CreateTable
CREATE TABLE "cases" (
    "id" BIGINT NOT NULL,
    "title" TEXT NOT NULL,
    "openedAt" TIMESTAMPTZ(3) NOT NULL,
    "status" "CaseStatus" NOT NULL,
    "outcome" "CaseOutcome",
    "assigneeId" TEXT,
    "alertIds" BIGINT[],

    CONSTRAINT "cases_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "case_steps" (
    "id" BIGINT NOT NULL,
    "caseId" BIGINT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "userId" TEXT NOT NULL,
    "note" TEXT,
    "alertIds" BIGINT[],
    "status" "CaseStatus" NOT NULL,
    "outcome" "CaseOutcome",
    "assigneeId" TEXT,

    CONSTRAINT "case_steps_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ledger" (
    "id" BIGINT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "kind" "LedgerKind" NOT NULL,
    "memberId" TEXT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "account" "PositionAccount" NOT NULL,
    "long" BIGINT NOT NULL,
    "short" BIGINT NOT NULL,
    "premium" DECIMAL(48,12) NOT NULL,
    "fillId" BIGINT,
    "price" DECIMAL(15,6),

    CONSTRAINT "ledger_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "give_ups" (
    "id" BIGINT NOT NULL,
    "status" "GiveUpStatus" NOT NULL,
    "tradeId" BIGINT NOT NULL,
    "fillId" BIGINT NOT NULL,
    "registrationId" BIGINT,
    "fromId" TEXT NOT NULL,
    "toId" TEXT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "side" "Side" NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,
    "quantity" INTEGER NOT NULL,
    "offeredAt" TIMESTAMPTZ(3) NOT NULL,
    "decidedAt" TIMESTAMPTZ(3),

    CONSTRAINT "give_ups_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "registrations" (
    "id" BIGINT NOT NULL,
    "route" "RegistrationRoute" NOT NULL,
    "status" "RegistrationStatus" NOT NULL,
    "initiatorId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "brokerReference" TEXT,
    "fingerprint" TEXT,
    "isStp" BOOLEAN NOT NULL,
    "hedge" BOOLEAN NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,
    "items" JSONB NOT NULL,
    "sides" JSONB NOT NULL,
    "partyIds" TEXT[],
    "enteredAt" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "volumeAuctionId" BIGINT,

    CONSTRAINT "registrations_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "mandates" (
    "id" TEXT NOT NULL,
    "kind" "MandateKind" NOT NULL,
    "memberId" TEXT NOT NULL,
    "agentId" TEXT NOT NULL,
    "authorized" BOOLEAN NOT NULL,
    "autoConfirm" BOOLEAN NOT NULL,

    CONSTRAINT "mandates_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "policies" (
    "id" TEXT NOT NULL,
    "autoConfirmMandatory" BOOLEAN NOT NULL,

    CONSTRAINT "policies_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "volume_auctions" (
    "id" BIGINT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,
    "tradedVolume" INTEGER,

    CONSTRAINT "volume_auctions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "volume_bids" (
    "id" BIGINT NOT NULL,
    "auctionId" BIGINT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "status" "OrderStatus" NOT NULL,
    "memberId" TEXT NOT NULL,
    "brokerId" TEXT,
    "side" "Side" NOT NULL,
    "quantity" INTEGER NOT NULL,
    "filledQuantity" INTEGER NOT NULL,
    "booking" JSONB NOT NULL,
    "giveUp" JSONB,
    "isInitial" BOOLEAN NOT NULL,
    "isEnteredByOther" BOOLEAN NOT NULL,

    CONSTRAINT "volume_bids_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "objections" (
    "id" BIGINT NOT NULL,
    "tradeId" BIGINT NOT NULL,
    "status" "ObjectionStatus" NOT NULL,
    "ground" "ObjectionGround" NOT NULL,
    "memberId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "partyIds" TEXT[],
    "raisedAt" TIMESTAMPTZ(3) NOT NULL,
    "decideBy" TIMESTAMPTZ(3) NOT NULL,
    "decidedAt" TIMESTAMPTZ(3),
    "decision" TEXT,
    "costsBorneById" TEXT,

    CONSTRAINT "objections_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "corrections" (
    "id" BIGINT NOT NULL,
    "tradeId" BIGINT NOT NULL,
    "status" "CorrectionStatus" NOT NULL,
    "memberId" TEXT NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,
    "quantity" INTEGER NOT NULL,
    "reason" TEXT NOT NULL,
    "partyIds" TEXT[],
    "agreedByIds" TEXT[],
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "corrections_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "confirmation_objections" (
    "id" BIGINT NOT NULL,
    "userId" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "raisedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "confirmation_objections_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "auctions" (
    "id" BIGINT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "market" "AuctionMarket" NOT NULL,
    "status" "AuctionStatus" NOT NULL,
    "opensAt" TIMESTAMPTZ(3) NOT NULL,
    "closesAt" TIMESTAMPTZ(3) NOT NULL,
    "offers" JSONB NOT NULL,
    "tieBreak" "TieBreak" NOT NULL,
    "seedCommitment" TEXT NOT NULL,
    "seed" TEXT,
    "result" JSONB,
    "cancellation" "AuctionCancellation",
    "endedAt" TIMESTAMPTZ(3),
    "procedure" "AuctionProcedure" NOT NULL,
    "showsIndication" BOOLEAN NOT NULL,
    "priceRange" JSONB,
    "orderLimit" INTEGER,
    "fallback" "AuctionFallback" NOT NULL,
    "replacesId" BIGINT,
    "latestDay" DATE,
    "replaceBy" DATE,
    "replacedById" BIGINT,
    "replacedVolume" INTEGER NOT NULL,

    CONSTRAINT "auctions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "auction_secrets" (
    "id" BIGINT NOT NULL,
    "seed" TEXT NOT NULL,
    "reservePrice" DECIMAL(15,6),
    "excludedIds" TEXT[],
    "sellLimit" DECIMAL(15,6),

    CONSTRAINT "auction_secrets_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "carry_overs" (
    "id" TEXT NOT NULL,
    "auctionId" BIGINT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "auctioneerId" TEXT NOT NULL,
    "after" TIMESTAMPTZ(3) NOT NULL,
    "parcels" JSONB NOT NULL,
    "receiverIds" BIGINT[],
    "isWaiting" BOOLEAN NOT NULL,

    CONSTRAINT "carry_overs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "bids" (
    "id" TEXT NOT NULL,
    "auctionId" BIGINT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "memberId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "enteredById" TEXT,
    "enteredAt" TIMESTAMPTZ(3) NOT NULL,
    "date" DATE NOT NULL,
    "rank" BIGINT NOT NULL,
    "status" "BidStatus" NOT NULL,
    "price" DECIMAL(15,6) NOT NULL,
    "quantity" INTEGER NOT NULL,
    "account" "PositionAccount" NOT NULL,
    "openClose" "OpenClose",
    "client" TEXT,
    "allocatedQuantity" INTEGER NOT NULL,
    "payment" DECIMAL(48,12),
    "dueOn" DATE,
    "withdrawal" "WithdrawalStatus",
    "withdrawalReason" TEXT,
    "withdrawalDecision" TEXT,
    "procedure" "AuctionProcedure" NOT NULL,
    "responsibleTraderId" TEXT,
    "tradeIds" BIGINT[],
    "releasedQuantity" INTEGER NOT NULL,

    CONSTRAINT "bids_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "listing_marks" (
    "productId" TEXT NOT NULL,
    "tenor" "Tenor" NOT NULL,
    "lastDay" DATE NOT NULL,

    CONSTRAINT "listing_marks_pkey" PRIMARY KEY ("productId","tenor")
);

-- CreateTable
CREATE TABLE "gas_balances" (
    "memberId" TEXT NOT NULL,
    "since" DATE NOT NULL,
    "netPurchases" DECIMAL(48,12) NOT NULL,

    CONSTRAINT "gas_balances_pkey" PRIMARY KEY ("memberId")
);

-- CreateTable
CREATE TABLE "transport_capacities" (
    "id" TEXT NOT NULL,
    "fromId" TEXT NOT NULL,
    "toId" TEXT NOT NULL,
    "capacity" INTEGER NOT NULL,
    "fee" DECIMAL(15,6) NOT NULL,
    "hours" JSONB,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "transport_capacities_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "transport_allocations" (
    "id" BIGINT NOT NULL,
    "purchaseId" BIGINT NOT NULL,
    "fromId" TEXT NOT NULL,
    "toId" TEXT NOT NULL,
    "quantity" INTEGER NOT NULL,
    "fee" DECIMAL(15,6) NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "transport_allocations_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "identifiers" (
    "id" TEXT NOT NULL,
    "scope" "IdentifierScope" NOT NULL,
    "subjectId" TEXT,
    "scheme" "IdentifierScheme" NOT NULL,
    "value" TEXT,

    CONSTRAINT "identifiers_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "watch_cursor" (
    "id" INTEGER NOT NULL,
    "position" BIGINT NOT NULL,

    CONSTRAINT "watch_cursor_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "checkpoints" (
    "position" BIGINT NOT NULL,
    "format" INTEGER NOT NULL,
    "instrumentIds" TEXT[],
    "state" TEXT NOT NULL,

    CONSTRAINT "checkpoints_pkey" PRIMARY KEY ("position")
);

-- CreateTable
CREATE TABLE "instrument_checkpoints" (
    "instrumentId" TEXT NOT NULL,
    "position" BIGINT NOT NULL,
    "format" INTEGER NOT NULL,
    "book" TEXT NOT NULL,
    "state" TEXT NOT NULL,

    CONSTRAINT "instrument_checkpoints_pkey" PRIMARY KEY ("instrumentId","position")
);

-- CreateTable
CREATE TABLE "alerts" (
    "id" BIGSERIAL NOT NULL,
    "episode" TEXT NOT NULL,
    "kind" "AlertKind" NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "memberIds" TEXT[],
    "explanation" TEXT NOT NULL,
    "findings" INTEGER NOT NULL,
    "raisedAt" TIMESTAMPTZ(3) NOT NULL,
    "lastSeenAt" TIMESTAMPTZ(3) NOT NULL,
    "orderIds" BIGINT[],
    "tradeIds" BIGINT[],

    CONSTRAINT "alerts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "audit_records" (
    "id" BIGINT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "kind" "AuditKind" NOT NULL,
    "memberId" TEXT,
    "userId" TEXT,
    "enteredById" TEXT,
    "responsibleTraderId" TEXT,
    "instrumentId" TEXT,
    "orderId" BIGINT,
    "tradeId" BIGINT,
    "side" "Side",
    "price" DECIMAL(15,6),
    "quantity" INTEGER,
    "filledQuantity" INTEGER,
    "account" "PositionAccount",
    "client" TEXT,
    "detail" TEXT,

    CONSTRAINT "audit_records_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "daily_activity" (
    "id" BIGSERIAL NOT NULL,
    "date" DATE NOT NULL,
    "memberId" TEXT NOT NULL,
    "instrumentId" TEXT NOT NULL,
    "entries" BIGINT NOT NULL,
    "modifications" BIGINT NOT NULL,
    "cancellations" BIGINT NOT NULL,
    "orderCount" BIGINT NOT NULL,
    "orderVolume" BIGINT NOT NULL,
    "tradeCount" BIGINT NOT NULL,
    "tradeVolume" BIGINT NOT NULL,
    "boughtQuantity" BIGINT NOT NULL,
    "soldQuantity" BIGINT NOT NULL,

    CONSTRAINT "daily_activity_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "journal_userId_requestId_key" ON "journal"("userId", "requestId") WHERE ("requestId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "members_clearingMemberId_idx" ON "members"("clearingMemberId");

-- CreateIndex
CREATE INDEX "users_memberId_idx" ON "users"("memberId");

-- CreateIndex
CREATE UNIQUE INDEX "credentials_tokenHash_key" ON "credentials"("tokenHash");

-- CreateIndex
CREATE INDEX "instruments_productId_id_idx" ON "instruments"("productId", "id");

-- CreateIndex
CREATE INDEX "instruments_expiresAt_idx" ON "instruments"("expiresAt");

-- CreateIndex
CREATE INDEX "orders_memberId_id_idx" ON "orders"("memberId", "id");

-- CreateIndex
CREATE INDEX "orders_instrumentId_id_idx" ON "orders"("instrumentId", "id");

-- CreateIndex
CREATE INDEX "orders_clientOrderId_idx" ON "orders"("clientOrderId") WHERE ("clientOrderId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "orders_open_idx" ON "orders"("id") WHERE ("closedAt" IS NULL);

-- CreateIndex
CREATE INDEX "quotes_instrumentId_idx" ON "quotes"("instrumentId");

-- CreateIndex
CREATE INDEX "trades_instrumentId_id_idx" ON "trades"("instrumentId", "id");

-- CreateIndex
CREATE INDEX "trades_instrumentId_executedAt_idx" ON "trades"("instrumentId", "executedAt");

-- CreateIndex
CREATE INDEX "trades_linkId_idx" ON "trades"("linkId") WHERE ("linkId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "trades_registrationId_idx" ON "trades"("registrationId") WHERE ("registrationId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "fills_memberId_id_idx" ON "fills"("memberId", "id");

-- CreateIndex
CREATE INDEX "fills_orderId_idx" ON "fills"("orderId");

-- CreateIndex
CREATE INDEX "fills_tradeId_idx" ON "fills"("tradeId");

-- CreateIndex
CREATE INDEX "positions_instrumentId_idx" ON "positions"("instrumentId");

-- CreateIndex
CREATE INDEX "notices_memberId_id_idx" ON "notices"("memberId", "id");

-- CreateIndex
CREATE INDEX "case_steps_caseId_id_idx" ON "case_steps"("caseId", "id");

-- CreateIndex
CREATE INDEX "ledger_memberId_id_idx" ON "ledger"("memberId", "id");

-- CreateIndex
CREATE INDEX "give_ups_tradeId_idx" ON "give_ups"("tradeId");

-- CreateIndex
CREATE INDEX "give_ups_registrationId_idx" ON "give_ups"("registrationId");

-- CreateIndex
CREATE INDEX "give_ups_fromId_id_idx" ON "give_ups"("fromId", "id");

-- CreateIndex
CREATE INDEX "give_ups_toId_id_idx" ON "give_ups"("toId", "id");

-- CreateIndex
CREATE INDEX "give_ups_pending_idx" ON "give_ups"("id") WHERE ("decidedAt" IS NULL);

-- CreateIndex
CREATE INDEX "registrations_partyIds_idx" ON "registrations" USING GIN ("partyIds");

-- CreateIndex
CREATE INDEX "registrations_enteredAt_idx" ON "registrations"("enteredAt");

-- CreateIndex
CREATE INDEX "registrations_expiresAt_idx" ON "registrations"("expiresAt");

-- CreateIndex
CREATE UNIQUE INDEX "registrations_brokerReference_initiatorId_key" ON "registrations"("brokerReference", "initiatorId");

-- CreateIndex
CREATE INDEX "volume_auctions_endsAt_idx" ON "volume_auctions"("endsAt");

-- CreateIndex
CREATE INDEX "volume_bids_auctionId_idx" ON "volume_bids"("auctionId");

-- CreateIndex
CREATE INDEX "objections_tradeId_idx" ON "objections"("tradeId");

-- CreateIndex
CREATE INDEX "corrections_tradeId_idx" ON "corrections"("tradeId");

-- CreateIndex
CREATE INDEX "corrections_expiresAt_idx" ON "corrections"("expiresAt");

-- CreateIndex
CREATE INDEX "auctions_endedAt_idx" ON "auctions"("endedAt");

-- CreateIndex
CREATE INDEX "bids_auctionId_id_idx" ON "bids"("auctionId", "id");

-- CreateIndex
CREATE INDEX "bids_memberId_auctionId_idx" ON "bids"("memberId", "auctionId");

-- CreateIndex
CREATE INDEX "bids_date_idx" ON "bids"("date");

-- CreateIndex
CREATE INDEX "transport_capacities_expiresAt_idx" ON "transport_capacities"("expiresAt");

-- CreateIndex
CREATE UNIQUE INDEX "alerts_episode_key" ON "alerts"("episode");

-- CreateIndex
CREATE INDEX "alerts_instrumentId_id_idx" ON "alerts"("instrumentId", "id");

-- CreateIndex
CREATE INDEX "alerts_kind_id_idx" ON "alerts"("kind", "id");

-- CreateIndex
CREATE INDEX "audit_records_memberId_id_idx" ON "audit_records"("memberId", "id");

-- CreateIndex
CREATE INDEX "audit_records_userId_id_idx" ON "audit_records"("userId", "id");

-- CreateIndex
CREATE INDEX "audit_records_instrumentId_id_idx" ON "audit_records"("instrumentId", "id");

-- CreateIndex
CREATE INDEX "audit_records_kind_id_idx" ON "audit_records"("kind", "id");

-- CreateIndex
CREATE INDEX "audit_records_orderId_idx" ON "audit_records"("orderId");

-- CreateIndex
CREATE INDEX "audit_records_enteredById_id_idx" ON "audit_records"("enteredById", "id") WHERE ("enteredById" IS NOT NULL);

-- CreateIndex
CREATE INDEX "audit_records_responsibleTraderId_id_idx" ON "audit_records"("responsibleTraderId", "id") WHERE ("responsibleTraderId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "daily_activity_memberId_id_idx" ON "daily_activity"("memberId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "daily_activity_instrumentId_date_memberId_key" ON "daily_activity"("instrumentId", "date", "memberId");
