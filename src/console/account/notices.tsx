import { useLive } from '../client/use-live.ts';
import { NoticesDocument } from '../generated/operations.ts';
import { words } from '../ui/format.ts';
import { When } from '../ui/marks.tsx';
import { Table } from '../ui/table.tsx';

export function Notices() {
  const { data, error } = useLive(NoticesDocument, {}, { on: ['notices'] });
  return (
    <Table
      page={data?.notices}
      error={error}
      empty="There is no notice."
      columns={[
        ['Time', ({ at }) => <When at={at} />],
        ['Kind', ({ kind }) => words(kind)],
        [
          'Notice',
          ({ text, reason }) => (
            <>
              {text} <span className="muted">{reason}</span>
            </>
          ),
          'prose',
        ],
      ]}
    />
  );
}
