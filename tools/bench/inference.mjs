// `status` with `infer: manifests`, beside the same components listed.
import { VP } from '../scratch.mjs';
import { givesVersions } from './everyday.mjs';
import { atMost, duration, inTurns, startTable, timeOf } from './measure.mjs';
import { createModel, createMonorepo, listedConfig } from './monorepo.mjs';

export default function inference({ runs, largest }) {
  const printRow = startTable(['Components', '`status`, inferred', 'Listed', 'Inferred / listed']);
  for (const count of [10, 1000, 10_000].filter((size) => size <= largest)) {
    const model = createModel(count);
    const scratch = createMonorepo(model, {});
    const timerFor = (config) => () => {
      scratch.write({ 'vp.yaml': config });
      const isRight = (text) => givesVersions(JSON.parse(text).resolved, model);
      return timeOf(scratch, [process.execPath, VP, 'status', '--json'], isRight);
    };
    const configs = ['infer: manifests\n', listedConfig(model.names)];
    const [inferred, listed] = inTurns(runs, configs.map(timerFor));
    printRow([count, duration(inferred), duration(listed), atMost(inferred / listed, 2)]);
    scratch.remove();
  }
}
