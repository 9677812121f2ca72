import { GENESIS, hashEntry } from '../../../src/store/journal/hash-chain.ts';

// Stored journals and kept hashes depend on these values, so they never change. They are the SHA-256 of the five
// lines that docs/architecture.md describes.
const FIRST = 'd5fa7553b678f5de1046de04eb9903b50b971c3b85686069c8f45b8ea128b6a2';
const SECOND = 'ce9dfc5cae0f378af36df682069d5a23c781d33491957f0af9a63077c7d756ba';

test('the first entry, with nulls and no outcome, has its fixed hash', () => {
  const actors = { userId: null, onBehalfOfId: null, memberId: null, requestId: null };
  const texts = { kinds: [], subjects: [], input: 'null', events: '[]', outcome: null };
  const row = { position: 1, epoch: 1, at: '2027-03-01T09:00:00.000Z', kind: 'schedule', ...actors, ...texts };
  expect(hashEntry(GENESIS, row)).toBe(FIRST);
});

test('an entry with every column set has its fixed hash', () => {
  const row = {
    position: 2,
    epoch: 3,
    at: '2027-03-01T09:00:00.250Z',
    kind: 'cancelOrder',
    userId: 'operator',
    onBehalfOfId: 'anna',
    memberId: 'ALPHA',
    requestId: 'für-7',
    kinds: ['Rejected'],
    subjects: ['APR'],
    input: '{"order":"7"}',
    events: '[{"kind":"Rejected"}]',
    outcome: '{"rejection":{"rule":"§ 24(3)"}}',
  };
  expect(hashEntry(FIRST, row)).toBe(SECOND);
});
