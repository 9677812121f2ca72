export const title = '§ 24(1) the journal has no gaps, and its time never goes back';

export function watch(floor) {
  let { position, now } = floor.store.venue;
  return ({ changes }) => {
    for (const entry of changes.entries) {
      expect([entry.position, entry.at >= now]).toEqual([position + 1, true]);
      position = entry.position + entry.events.length;
      now = entry.at;
    }
    expect(changes.venue.position).toBe(position);
  };
}
