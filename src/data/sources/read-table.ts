export { readTable } from '../planning/read-data';
