import type { Feature } from '../../command';
import { deriveCommand } from './derive';

export const deriveFeature: Feature = {
  commands: [deriveCommand],
  async configSchemas() {
    const { deriveShape } = await import('@vp/derive/config/shape');
    return { derive: deriveShape.schema };
  },
};
