# The venue of `kontor demo`. To start one of your own, copy this file and run `kontor apply` on it.

templates:
  - &hours { preTrading: 07:30, trading: 08:00, postTrading: 18:00, closed: 18:30 }
  - &derivative
    kind: FUTURE
    marketModel: CONTINUOUS
    hours: *hours
    marketOrderRange: 0.5
    priceBand: 20
    registrationPriceRange: 10
    marginPerContract: 5000
  - &power
    <<: *derivative
    group: POWER
    commodity: POWER
    loadProfile: BASE
    tickSize: 0.01
    negativePrices: true
  - &gas { commodity: NATURAL_GAS, loadProfile: GAS_DAY, tickSize: 0.005 }
  - &emissions { group: EMISSIONS, commodity: EMISSIONS, tickSize: 0.01 }
  - &gasSpot
    <<: *gas
    group: GAS-SPOT
    kind: SPOT
    marketModel: CLICK_TO_TRADE
    negativePrices: true
    listings:
      - { tenor: WITHIN_DAY, count: 1 }
      - { tenor: DAY, count: 1 }
      - { tenor: WEEKEND, count: 1 }
  - &gasSpotWithPause
    <<: *gasSpot
    dailyPreTrading: { from: 03:00, until: 06:00 }
  - &participant { roles: [PARTICIPANT], clearingMember: BANK }
  - &bidder { roles: [PARTICIPANT, AUCTION_BIDDER], clearingMember: BANK }
  - &never 2999-12-31T00:00:00+01:00

members:
  - { id: BANK, name: Demo Clearing Bank, roles: [CLEARING_MEMBER] }
  - { id: UTILITY, name: Demo Utility, <<: *bidder }
  - { id: INDUSTRY, name: Demo Industrial Consumer, <<: *bidder, partnerExchanges: [XDEM] }
  - { id: FUND, name: Demo Energy Fund, <<: *bidder, partnerExchanges: [XDEM] }
  - { id: HOUSE, name: Demo Trading House, <<: *bidder, partnerExchanges: [XDEM] }
  - { id: SPREADER, name: Demo Spread Trader, <<: *participant }
  - {
      id: MAKER,
      name: Demo Market Maker,
      roles: [PARTICIPANT, MARKET_MAKER],
      clearingMember: BANK,
      partnerExchanges: [XDEM],
    }
  - { id: BROKER, name: Demo Broker, roles: [PARTICIPANT, TRADING_BROKER], clearingMember: BANK }
  - { id: STATE, name: Demo Member State, roles: [AUCTIONEER] }
  - { id: CLIMATE-FUND, name: Demo Climate Fund, roles: [AUCTIONEER] }
  - { id: ROGUE, name: Demo Rogue, <<: *participant }
  - { id: ACCOMPLICE, name: Demo Accomplice, <<: *participant }

users:
  # One for each role, for whoever tries the demo.
  - { id: utility-trader, role: TRADER, member: UTILITY }
  - { id: utility-algo, role: ALGO, member: UTILITY, email: desk@utility.example }
  - { id: utility-viewer, role: VIEWER, member: UTILITY }
  - { id: utility-risk, role: RISK_MANAGER, member: UTILITY }
  - { id: broker-stp, role: STP, member: BROKER }
  - { id: bank-risk, role: RISK_MANAGER, member: BANK }
  - { id: surveillance, role: SURVEILLANCE }
  - { id: supervision, role: SUPERVISION }
  # The bots.
  - { id: maker-bot, role: ALGO, member: MAKER, email: desk@maker.example }
  - { id: utility-bot, role: ALGO, member: UTILITY, email: desk@utility.example }
  - { id: industry-bot, role: ALGO, member: INDUSTRY, email: desk@industry.example }
  - { id: fund-bot, role: ALGO, member: FUND, email: desk@fund.example }
  - { id: house-bot, role: ALGO, member: HOUSE, email: desk@house.example }
  - { id: spreader-bot, role: ALGO, member: SPREADER, email: desk@spreader.example }
  - { id: rogue-bot, role: ALGO, member: ROGUE, email: desk@rogue.example }
  - { id: accomplice-bot, role: ALGO, member: ACCOMPLICE, email: desk@accomplice.example }
  - { id: broker-bot, role: STP, member: BROKER }

products:
  - id: DE-MONTH
    name: German power base month future
    <<: *power
    listings: [{ tenor: MONTH, count: 4 }]
  - id: DE-QUARTER
    name: German power base quarter future
    <<: *power
    listings: [{ tenor: QUARTER, count: 4 }]
    cascadesInto: [DE-MONTH]
  - id: DE-YEAR
    name: German power base year future
    <<: *power
    listings: [{ tenor: YEAR, count: 5 }]
    cascadesInto: [DE-QUARTER, DE-MONTH]
  - id: TTF-MONTH
    name: TTF gas month future
    <<: [*derivative, *gas]
    group: GAS
    listings: [{ tenor: MONTH, count: 4 }]

  - id: EUA
    name: EUA future
    <<: [*derivative, *emissions]
    release: R0067A
    # Two minutes at the speed of the demo's clock.
    volumeAuctionSeconds: 1200
    listings: [{ tenor: YEAR, count: 2, contractVolume: 1000, expiryDays: 10 }]
  - id: EUA-OPTION
    name: EUA option
    <<: [*derivative, *emissions]
    kind: OPTION
  - id: EUA-AUCTION
    name: EUA auction
    <<: *emissions
    kind: SPOT
    marketModel: SEALED_AUCTION
    lotSize: 500

  - { id: TTF, name: TTF gas spot, marketArea: TTF, <<: *gasSpot }
  - { id: THE, name: THE gas spot, marketArea: THE, <<: *gasSpot }
  - { id: PEG, name: PEG gas spot, marketArea: PEG, <<: *gasSpot }
  - { id: PVB, name: PVB gas spot, marketArea: PVB, <<: *gasSpotWithPause }
  - { id: CZ-VTP, name: CZ VTP gas spot, marketArea: CZ-VTP, <<: *gasSpotWithPause }
  - { id: FI, name: Finland gas spot, marketArea: FI, <<: *gasSpot }
  - { id: LV-EE, name: Latvia/Estonia gas spot, marketArea: LV-EE, <<: *gasSpot }
  - { id: LT, name: Lithuania gas spot, marketArea: LT, <<: *gasSpot }

  # The spot market in allowances as two of the older releases ran it.
  - id: EUA-SPOT-2011
    name: EUA spot under release 0028a
    <<: *emissions
    kind: SPOT
    release: R0028A
    marketModel: CONTINUOUS_WITH_AUCTIONS
    hours: { <<: *hours, intradayCall: 09:00, intradayAuction: 09:05, closingCall: 17:55 }
    priceCorridors: { dynamicPercent: 1, staticPercent: 10, widenedPercent: 20, interruptionSeconds: 120 }
    marketOrderInterruptionSeconds: 60
    marketBalancingSeconds: 30
  - id: EUA-SPOT-2013
    name: EUA spot under release 2013
    <<: *emissions
    kind: SPOT
    release: R2013
    marketModel: CONTINUOUS_LIMIT_ONLY
    hours: *hours
  - id: EUA-PARTNER
    name: EUA spot of a partner exchange
    <<: *emissions
    kind: SPOT
    release: R2013
    marketModel: CONTINUOUS_LIMIT_ONLY
    hours: *hours
    partnerExchange: XDEM

instruments:
  - { id: EUA-SPOT, product: EUA-AUCTION, expiresAt: *never, contractVolume: 1 }
  - { id: EUA-2011, product: EUA-SPOT-2011, expiresAt: *never, contractVolume: 1000, settlementPrice: 73 }
  - { id: EUA-2013, product: EUA-SPOT-2013, expiresAt: *never, contractVolume: 1000, settlementPrice: 73 }
  - { id: EUA-XDEM, product: EUA-PARTNER, expiresAt: *never, contractVolume: 1000, settlementPrice: 73 }

# A limit from each holder, so that the utility's trader has some to run into.
orderLimits:
  - { productGroup: POWER, tradingType: ORDER_BOOK, maxQuantity: 1000 }
  - { holder: MEMBER, member: UTILITY, productGroup: POWER, tradingType: ORDER_BOOK, maxQuantity: 250 }

positionLimits:
  - { holder: CLEARING_MEMBER, member: UTILITY, product: DE-MONTH, tradingType: ORDER_BOOK, maxQuantity: 1000 }
  - { holder: CLEARING_MEMBER, member: UTILITY, product: DE-YEAR, tradingType: ORDER_BOOK, maxQuantity: 500 }
  - {
      holder: MEMBER,
      member: UTILITY,
      user: utility-trader,
      product: DE-YEAR,
      tradingType: ORDER_BOOK,
      maxQuantity: 400,
    }

cashLimits:
  - { holder: CLEARING_MEMBER, member: UTILITY, scope: DERIVATIVES, amount: 50000000 }
  - { holder: CLEARING_MEMBER, member: UTILITY, scope: GAS_SPOT, amount: 5000000 }
  - { holder: MEMBER, member: UTILITY, user: utility-trader, scope: AUCTIONS, amount: 5000000 }
