export { beforeRounding } from './rounding-error.ts';
