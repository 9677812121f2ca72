const afterFile = [];
const afterTest = [];
let current = afterFile;

/** Undoes something when the running test ends; from `beforeAll`, when the file ends. The latest goes first. */
export function defer(undo) {
  current.push(undo);
}

async function unwind(stack) {
  const undo = stack.pop();
  if (undo === undefined) return;
  try {
    await undo();
  } finally {
    await unwind(stack);
  }
}

beforeEach(() => {
  current = afterTest;
});
afterEach(() => {
  current = afterFile;
  return unwind(afterTest);
});
afterAll(() => unwind(afterFile));
