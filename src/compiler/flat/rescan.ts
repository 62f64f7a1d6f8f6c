import type { Limits } from '../../../config/limits.js';
import { RenderError } from '../../core/errors.js';
import { type RescanGuard, rescanGuard } from './rescan-guard.js';

/** The guard for one render of a dialect that scans inserted values again. */
export function renderGuard(limits: Limits): RescanGuard {
  return rescanGuard(limits, (reason, limit) => new RenderError(reason, { limit }));
}
