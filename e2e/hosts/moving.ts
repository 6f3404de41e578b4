export const MOVING = {}
