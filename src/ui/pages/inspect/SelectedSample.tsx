export { SelectedSample } from '../../panels/sample/SelectedSample';
