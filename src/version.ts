export { version as VERSION } from '#embedded';
