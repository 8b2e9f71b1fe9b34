// What the workstation says, as patterns.

export const SENTENCES = {
  "the workstation did not answer": "АРМ не відповів",
};
