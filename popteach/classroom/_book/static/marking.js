// The checker's marking.py, diagnosis.py and task.py, for a page with no Python. A test holds the two
// equal, so change them together. A verdict is { outcome, message }.
const marking = (() => {
  const UNKNOWN = "That is not the answer, and it matches none of the usual slips. Try a hint.";
  const CLOSE =
    "That is close, but not close enough. A small gap can come from rounding too early, or from " +
    "a small slip in the method.";
  const WRONG_UNIT = [
    [100, "The digits are right, but a factor of 100 is out. Percent, or a fraction?"],
    [1000, "The digits are right, but a factor of 1,000 is out. Check the unit that is asked for."],
    [1e6, "The digits are right, but a factor of a million is out. Check the unit."],
    [10, "The digits are right, but a factor of 10 is out."],
    [5, "That is out by a factor of exactly 5. Is each figure for one year, or for five?"],
    [-1, "The size is right, but the sign is not."],
  ];
  const PLACES = ["first", "second", "third", "fourth", "fifth", "sixth"];
  const MOST_NAMED = 4;
  const FEWEST_WORDS = 8;
  const FEWEST_CHARACTERS = 15;

  const close = (scheme, numbers, target, slack = 1) =>
    target.map((wanted, at) => {
      const allowed = Math.max(scheme.relative * Math.abs(wanted), scheme.absolute, 1e-12);
      return Math.abs(numbers[at] - wanted) <= slack * allowed * (1 + 1e-9);
    });

  const near = (scheme, numbers, target, slack) =>
    numbers.length === target.length && close(scheme, numbers, target, slack).every(Boolean);

  const unexplained = (scheme, numbers) =>
    near(scheme, numbers, scheme.right[0], 5) ? CLOSE : UNKNOWN;

  function diagnose(scheme, numbers) {
    const slip = scheme.mistakes.find(([wrong]) => near(scheme, numbers, wrong))?.[1];
    if (slip) {
      return numbers.length === scheme.cells.length ? wrongCells(scheme, numbers, [slip]) : slip;
    }
    if (numbers.length !== scheme.right[0].length) return miscounted(scheme, numbers);
    const general = rounded(scheme, numbers) ?? wrongUnit(scheme, numbers);
    if (general) return general;
    if (numbers.length > 1) return wrongCells(scheme, numbers, slipsInPart(scheme, numbers));
    return unexplained(scheme, numbers);
  }

  // Python rounds an exact half to the even digit, where toPrecision rounds it up.
  function toDigits(number, digits) {
    const [, kept, rest, power] = number
      .toExponential(100)
      .match(new RegExp(`^(-?\\d\\.\\d{${digits - 1}})(\\d+)(e.*)$`));
    const staysEven = /^50*$/.test(rest) && kept.at(-1) % 2 === 0;
    return Number(staysEven ? kept + power : number.toPrecision(digits));
  }

  function rounded(scheme, numbers) {
    const answer = [scheme.right[0], "That is the answer, rounded too far. Give more digits."];
    for (const [digits, candidates] of [
      [2, [answer]],
      [3, [answer, ...scheme.mistakes]],
    ]) {
      const matches = candidates.filter(
        ([result]) =>
          result.length === 1 && numbers.length === 1 && numbers[0] === toDigits(result[0], digits),
      );
      if (matches.length === 1) return matches[0][1];
    }
  }

  function wrongUnit(scheme, numbers) {
    const isOutBy = (factor, target, share) =>
      target.length === numbers.length &&
      [numbers.map((each) => each * factor), numbers.map((each) => each / factor)].some((scaled) =>
        target.every((wanted, at) => Math.abs(scaled[at] - wanted) <= share * Math.abs(wanted)),
      );
    for (const [factor, message] of WRONG_UNIT) {
      if (isOutBy(factor, scheme.right[0], [5, 10].includes(factor) ? 1e-3 : 5e-3)) return message;
    }
    for (const [wrong, message] of scheme.mistakes) {
      const factor = [100, 1000].find((each) => isOutBy(each, wrong, 1e-3));
      if (factor) {
        return `${message} Check the unit too: a factor of ${factor.toLocaleString("en")} is out.`;
      }
    }
  }

  function miscounted(scheme, numbers) {
    const [right] = scheme.right;
    if (right.length > 1) {
      return `The question calls for ${right.length} numbers, and that gives ${numbers.length}.`;
    }
    const count = `That is ${numbers.length} numbers, and the question asks for one.`;
    if (numbers.some((number) => near(scheme, [number], right))) {
      return `${count} The right one is among them: pick it out by its label, with \`.loc\`.`;
    }
    if (near(scheme, [numbers.reduce((sum, number) => sum + number, 0)], right)) {
      return `${count} They are the right parts: add them up.`;
    }
    if (numbers.length > 1 && numbers.length < 5 && numbers.every((n) => Math.abs(n) < 1000)) {
      return `${count} If you typed a comma inside a number, leave it out.`;
    }
    return count;
  }

  function slipsInPart(scheme, numbers) {
    const off = (these) => close(scheme, these, scheme.right[0]).map((agrees) => !agrees);
    const same = (these, those) => these.every((each, at) => each === those[at]);
    const isWrong = off(numbers);
    const slips = [];
    let explained = isWrong.map(() => false);
    for (const [wrong, message] of scheme.mistakes) {
      if (wrong.length !== numbers.length) continue;
      const shows = close(scheme, numbers, wrong).map((agrees, at) => agrees && isWrong[at]);
      const fits =
        same(shows, off(wrong)) || (same(shows, isWrong) && shows.filter(Boolean).length >= 3);
      if (fits && shows.some((each, at) => each && !explained[at])) {
        explained = explained.map((each, at) => each || shows[at]);
        slips.push(message);
      }
    }
    return slips;
  }

  const nameOf = (scheme, at) =>
    scheme.cells[at] ?? (at < PLACES.length ? `the ${PLACES[at]} number` : `number ${at + 1}`);

  const wrongPlaces = (scheme, numbers, right = scheme.right[0]) =>
    close(scheme, numbers, right).flatMap((agrees, at) => (agrees ? [] : [at]));

  function lookAgain(scheme, numbers, wrong) {
    const faults = wrong.slice(0, MOST_NAMED).map((at) => {
      const direction = numbers[at] > scheme.right[0][at] ? "large" : "small";
      return `${nameOf(scheme, at)} is too ${direction}`;
    });
    if (wrong.length > MOST_NAMED) {
      faults.push(`and there are ${wrong.length - MOST_NAMED} more like these`);
    }
    return `Look again: ${faults.join("; ")}.`;
  }

  function wrongCells(scheme, numbers, slips) {
    const wrong = wrongPlaces(scheme, numbers);
    const noun = scheme.cells.length ? "cell" : "number";
    const good = numbers.length - wrong.length;
    if (!good) return slips.join(" ") || unexplained(scheme, numbers);
    const rest =
      good === 1 ? `The other ${noun} is right.` : `The other ${good} ${noun}s are right.`;
    return [...slips, lookAgain(scheme, numbers, wrong), rest].join(" ");
  }

  // A task's step done rightly on the reader's own earlier answers, by the edition's `slopes`.
  // `steps` has each step's `edition`, and the `numbers` that were last checked in it, if any.
  function followed({ marking: scheme, slopes }, steps) {
    const result = [...scheme.right[0]];
    for (const [number, rows] of Object.entries(slopes)) {
      const { edition, numbers } = steps[number - 1];
      (numbers ?? followed(edition, steps)).forEach((theirs, at) => {
        const gap = theirs - edition.marking.right[0][at];
        rows[at].forEach((slope, place) => (result[place] += slope * gap));
      });
    }
    return result;
  }

  // For a step, `own` is its `followed` result. `wrongStep` is the first that it rests on and that
  // stands wrong.
  function judgeNumbers(scheme, numbers, { own, wrongStep } = {}) {
    const follows = own && near(scheme, numbers, own);
    if (scheme.right.some((right) => near(scheme, numbers, right)) || (follows && !wrongStep)) {
      return { outcome: "correct", message: scheme.meaning };
    }
    if (!wrongStep) return { outcome: "wrong", message: diagnose(scheme, numbers) };
    const message =
      follows || scheme.carried.some((result) => near(scheme, numbers, result))
        ? "Your method in this step is right. The result is wrong only because it builds on step " +
          `${wrongStep}. Put that step right, then run this one again.`
        : `This builds on step ${wrongStep}. Put that step right first.`;
    return { outcome: "wrong", message };
  }

  // Only a page has empty boxes, given as null. Someone with a pencil wants to know early.
  function judgeSoFar(scheme, numbers, { own, wrongStep } = {}) {
    const empty = numbers.filter((number) => number === null).length;
    const left = empty === 1 ? "One box is still empty." : `${empty} boxes are still empty.`;
    const faults = [...scheme.right, ...(own && !wrongStep ? [own] : [])].map((right) =>
      wrongPlaces(scheme, numbers, right).filter((at) => numbers[at] !== null),
    );
    return faults.every((wrong) => wrong.length)
      ? { outcome: "wrong", message: `${lookAgain(scheme, numbers, faults[0])} ${left}` }
      : { outcome: "unanswered", message: `What you have filled in is right. ${left}` };
  }

  const judgeChoice = (scheme, letter) => ({
    outcome: letter === scheme.right ? "correct" : "wrong",
    message: scheme.reasons[letter],
  });

  function judgeWords(points, text) {
    if (/^[ .\n\t]*$/.test(text)) return { outcome: "unanswered", message: "" };
    const words = new Set(
      text
        .toLowerCase()
        .split(/\s+/)
        .filter((word) => [...word].length > 1),
    );
    const unspaced = new Set(text.match(/[\u0e00-\u109f\u3040-\u{10ffff}]/gu));
    if (words.size < FEWEST_WORDS && unspaced.size < FEWEST_CHARACTERS) {
      const message = "That is too short. Write a few whole sentences, with a reason.";
      return { outcome: "wrong", message };
    }
    const lines = [
      "A program cannot judge your words, so check them yourself.",
      ...(points.length ? ["Does your answer make each of these points?"] : []),
      ...points.map((point) => `☐ ${point}`),
      "The solution has a model answer.",
    ];
    return { outcome: "written", message: lines.join("\n") };
  }

  // The lesson's own numbers, and then each fresh set, which holds null for whatever is the same.
  function editions({ first, fresh }) {
    const whole = (old, changed) => {
      if (changed === null) return old;
      if (Array.isArray(changed)) return changed.map((each, at) => whole(old?.[at], each));
      if (typeof changed !== "object") return changed;
      const entries = Object.entries(changed).map(([key, each]) => [key, whole(old?.[key], each)]);
      return Object.fromEntries(entries);
    };
    return [first, ...fresh.map((changed) => whole(first, changed))];
  }

  return { editions, followed, judgeNumbers, judgeSoFar, judgeChoice, judgeWords, nameOf };
})();
