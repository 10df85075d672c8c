import type { Feature } from '../command';
import { depsFeature } from './deps';
import { deriveFeature } from './derive';
import { stampFeature } from './stamp';

export const FEATURES: readonly Feature[] = [stampFeature, deriveFeature, depsFeature];
