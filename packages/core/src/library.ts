export { VpError } from '@vp/core/system';
