// What can be asked. A tab belongs to one form of game, and has a menu if it has several questions.
// A question's `task` is its name in web/tasks.py.

const question = (task, label, meaning) => ({ task, label, meaning });

export const TABS = [
  {
    id: "equilibria",
    label: "Equilibria",
    form: "table",
    menu: "Kind of equilibria",
    questions: [
      question(
        "subsets",
        "All, as sets",
        "In a line, any play on the left goes with any on the right.",
      ),
      question("extreme", "Extreme", "The corners of the sets of equilibria."),
      question("pure", "Pure", "The equilibria in which nobody mixes."),
      question("symmetric", "Symmetric", "Where both play the same, in a symmetric game."),
      question(
        "perfect",
        "Perfect",
        "The extreme equilibria in which no strategy is weakly dominated.",
      ),
      question("most entropy", "Most entropy", "The equilibrium that is most evenly mixed."),
    ],
  },
  {
    id: "best",
    label: "Best",
    form: "table",
    menu: "Objective",
    meaning: "Of all Nash equilibria.",
    questions: [
      question("best welfare", "Highest sum of payoffs"),
      question("best row", "Best for the row player"),
      question("best column", "Best for the column player"),
      question("worst welfare", "Lowest sum of payoffs"),
      question("worst row", "Worst for the row player"),
      question("worst column", "Worst for the column player"),
    ],
  },
  {
    id: "beyond",
    label: "Beyond Nash",
    form: "table",
    menu: "Solution concept",
    meaning: "One player commits to a strategy, and the other replies.",
    questions: [
      question("correlated", "Correlated", "The best that a mediator's advice can achieve."),
      question(
        "coarse correlated",
        "Coarse correlated",
        "The best that a mediator can achieve, if players agree before they hear the advice.",
      ),
      question("stackelberg row", "Stackelberg: row player leads"),
      question("stackelberg column", "Stackelberg: column player leads"),
    ],
  },
  {
    id: "steps",
    label: "Steps",
    form: "table",
    menu: "Kind of steps",
    meaning: "Dominated strategies go, one by one.",
    questions: [
      question("worked solution", "Worked solution", "As by hand, and never rounded."),
      question("strict dominance", "Strict dominance"),
      question("weak dominance", "Weak dominance"),
    ],
  },
  {
    id: "pictures",
    label: "Pictures",
    form: "table",
    questions: [question("pictures", "Pictures", "The pictures that fit this game.")],
  },
  {
    id: "outcomes",
    label: "Outcomes",
    form: "tree",
    menu: "Refinement",
    questions: [
      question("outcomes", "All Nash equilibria", "What happens in equilibrium."),
      question(
        "outcomes subgame-perfect",
        "Subgame perfect",
        "Play is an equilibrium in every subgame, reached or not.",
      ),
      question(
        "outcomes sequential",
        "Sequential",
        "Every move is best, given consistent beliefs.",
      ),
      question(
        "outcomes intuitive",
        "Intuitive criterion",
        "No surprise is blamed on a type that could only lose by it.",
      ),
      question(
        "outcomes d1",
        "D1 criterion",
        "A surprise is blamed on the types that are readiest to gain by it.",
      ),
    ],
  },
];
