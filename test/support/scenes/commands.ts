export const HOSTILE = '$(touch${IFS}p)';
