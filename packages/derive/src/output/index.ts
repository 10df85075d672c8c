export { settingsJson } from './config';
export { explainLines } from './explain';
export { reportJson, reportLines } from './report';
export { variableNamed } from './variables';
