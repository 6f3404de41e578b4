export const TOOLBARS = {}
