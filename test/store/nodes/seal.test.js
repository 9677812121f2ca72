import { newSealKey, Seal } from '../../../src/store/nodes/seal.ts';

const KEY = newSealKey();
const BID = Buffer.from('a sealed bid');

test('what one node seals another opens, once, and nobody reads it on the way', () => {
  const [sealed, receiver] = [new Seal(KEY).close('leader', BID), new Seal(KEY)];
  expect(sealed.includes(BID)).toBe(false);
  expect(receiver.open('leader', sealed)).toEqual(BID);
  expect(receiver.open('leader', sealed)).toBeUndefined();
});

test.each([
  ['with another key', () => new Seal(newSealKey()).close('leader', BID)],
  ['for another node', () => new Seal(KEY).close('other', BID)],
  ['cut short', () => new Seal(KEY).close('leader', BID).subarray(0, -1)],
  ['empty', () => Buffer.alloc(0)],
])('a message %s is dropped', (_, make) => {
  expect(new Seal(KEY).open('leader', make())).toBeUndefined();
});
