// Gives each exercise in a lesson's page its answer box, from the data that exercise_data.py wrote.
(() => {
  const { make } = answerBoxes;
  // A mark and a word as well as a colour, as in the notebook.
  const VERDICTS = {
    correct: "✓ Correct.",
    wrong: "✗ Not yet.",
    unanswered: "○ Not answered yet.",
    written: "✎ Written.",
  };

  const dataOf = (card) => JSON.parse(card.querySelector(":scope > script").textContent);
  const button = (text, onclick) => make("button", { type: "button", onclick }, text);
  const withCode = (text) =>
    text.split(/`([^`]+)`/).map((piece, at) => (at % 2 ? make("code", {}, piece) : piece));
  const savedEdition = (name, count) => {
    const { edition } = readerProgress.of(name);
    return Number.isInteger(edition) && edition >= 0 && edition < count ? edition : 0;
  };
  const whichEdition = (number, count) =>
    number ? `This is fresh set ${number} of ${count - 1}.` : "This is the lesson's own set again.";

  const sameOptions = (...editions) =>
    new Set(editions.map((each) => Object.values(each.options).sort().join())).size === 1;

  function typeset(card) {
    if (card.querySelector(".math")) {
      window.MathJax?.startup?.promise?.then(() => MathJax.typesetPromise([card]));
    }
  }

  // Gives a function that shows an edition's words and tables. The page's own are kept for later.
  function partsOf(card) {
    const slots = ["question", "inputs", "working"].flatMap((name) => {
      const slot = card.querySelector(`.exercise-${name}`);
      return slot ? [{ name, slot, own: [...slot.childNodes] }] : [];
    });
    return ({ parts }) => {
      for (const { name, slot, own } of slots) {
        if (parts[name]) slot.innerHTML = parts[name];
        else if (slot.firstChild !== own[0]) slot.replaceChildren(...own);
      }
      card.querySelectorAll(".exercise-inputs figure:not([tabindex])").forEach(makeUsable);
    };
  }

  // A table can be scrolled from the keyboard, and a long one copied for a spreadsheet.
  function makeUsable(figure) {
    figure.tabIndex = 0;
    const table = figure.querySelector("table");
    if (table.querySelectorAll("td").length < 7 || !navigator.clipboard) return;
    const number = (cell) => cell.textContent.replace(/^−/, "-").replace(/(?<=\d),(?=\d{3})/g, "");
    const text = () =>
      [...table.rows].map((row) => [...row.cells].map(number).join("\t")).join("\n");
    const copy = button("Copy", async () => {
      copy.textContent = await navigator.clipboard.writeText(text()).then(
        () => "Copied",
        () => "Not allowed here",
      );
    });
    copy.onblur = () => (copy.textContent = "Copy");
    figure.prepend(copy);
  }

  function setUp(card, steps) {
    const name = card.dataset.exercise;
    const data = dataOf(card);
    const editions = marking.editions(data);
    const showParts = partsOf(card);
    const status = make("div", { className: "exercise-feedback" });
    const place = make("div");
    const buttons = make("div", { className: "exercise-buttons" }, make("button", {}, "Check"));
    const form = make("form", {}, place, buttons, status);
    status.setAttribute("role", "status");
    form.ariaLabel = data.title;
    let box, current, last;

    // New nodes each time, so that a screen reader repeats a verdict that has not changed.
    function say({ outcome, message, readings = [], hasGuess }) {
      status.dataset.outcome = outcome ?? "";
      status.classList.remove("stale");
      const verdict = outcome ? [make("b", {}, VERDICTS[outcome]), " "] : [];
      const [shown, more] = [readings.slice(0, 3).join("; "), readings.slice(3).join("; ")];
      const comma = hasGuess && outcome === "wrong" ? " For decimals, write a point." : "";
      const notes = [shown && `Read as ${shown}.${comma}`, outcome && readerProgress.trouble()];
      status.replaceChildren(
        make("p", {}, ...verdict, ...withCode(message)),
        ...notes.filter(Boolean).map((note) => make("p", { className: "exercise-note" }, note)),
        more && make("details", {}, make("summary", {}, "How the other boxes were read"), more),
      );
    }

    function tell(verdict) {
      say(verdict);
      status.scrollIntoView({ block: "nearest" });
    }

    const judge = () => (last = box.judge(steps.map((step) => step.state())));
    const keep = (more) =>
      readerProgress.note(name, { edition: current, typed: box.typed(), ...more });

    function show(number) {
      [current, last] = [number, null];
      showParts(editions[number]);
      status.replaceChildren();
      delete status.dataset.outcome;
      if (data.kind) {
        box = answerBoxes[data.kind](data, editions[number], tell);
        place.replaceChildren(box.element);
        const { edition, typed, isChecked } = readerProgress.of(name);
        // Sentences are too much work to be cleared with the numbers.
        if (Array.isArray(typed) && (edition === number || data.kind === "words")) box.fill(typed);
        if (isChecked && edition === number) say(judge());
      }
      typeset(card);
    }

    function change(number) {
      card.querySelectorAll("details").forEach((fold) => (fold.open = false));
      if (data.kind) readerProgress.note(name, { isChecked: false, edition: null });
      show(number);
      if (data.kind) keep();
    }

    form.addEventListener("input", () => {
      keep({ isChecked: false });
      status.classList.add("stale");
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const verdict = judge();
      keep({
        isChecked: true,
        ...(verdict.outcome !== "unanswered" && { outcome: verdict.outcome }),
      });
      tell(verdict);
      readerProgress.show();
    });
    // Not every browser submits a form on Enter in a radio button.
    form.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target.type === "radio") {
        event.preventDefault();
        event.target.checked = true;
        form.requestSubmit();
      }
    });

    if (!data.step && editions.length > 1) {
      const isShuffle =
        data.kind === "choice" && editions.every((each) => sameOptions(each, editions[0]));
      const fresh = button(isShuffle ? "Shuffle and try again" : "Fresh numbers", () => {
        change((current + 1) % editions.length);
        say({
          message: isShuffle
            ? "The options are in a new order."
            : whichEdition(current, editions.length),
        });
      });
      buttons.append(fresh);
    }
    card.querySelector(".exercise-options")?.remove();
    if (data.kind) card.querySelector(".exercise-folds").before(form);
    if (!data.step) show(savedEdition(name, editions.length));
    return {
      card,
      data,
      name,
      show,
      change,
      state: () => ({ edition: editions[current], ...last }),
    };
  }

  // A task's steps change their numbers together.
  function setUpTask(card, steps) {
    const name = steps[0].name.replace(/\.[^.]+$/, "");
    const editions = marking.editions(dataOf(card));
    const showParts = partsOf(card);
    const status = make("p", { className: "exercise-note" });
    status.setAttribute("role", "status");
    let current = savedEdition(name, editions.length);
    const other = button("Fresh data, and clear my numbers", () => {
      current = (current + 1) % editions.length;
      readerProgress.note(name, { edition: current });
      showParts(editions[current]);
      steps.forEach((step) => step.change(current));
      status.textContent = `The steps are now for ${card.querySelector(".task-place").textContent}.`;
    });
    card.append(make("div", { className: "exercise-buttons" }, other), status);
    showParts(editions[current]);
    for (const step of steps) {
      step.show(current);
      if (step.data.kind === "numbers") step.card.querySelector("form").before(dataFold(card));
    }
  }

  // On a phone the task's tables are several screens above its later steps.
  function dataFold(task) {
    const summary = make("summary", {}, "The task's data");
    const fold = make("details", { className: "exercise-help" }, summary);
    fold.addEventListener("toggle", () => {
      const copy = task.querySelector(".exercise-inputs").cloneNode(true);
      copy.querySelectorAll("button").forEach((each) => each.remove());
      summary.nextSibling?.remove();
      if (fold.open) fold.append(copy);
    });
    return fold;
  }

  const steps = [];
  const names = [];
  for (const card of document.querySelectorAll("[data-exercise]")) {
    const exercise = setUp(card, steps);
    if (exercise.data.step) steps.push(exercise);
    if (exercise.data.kind) names.push(exercise.name);
  }
  if (steps.length) setUpTask(document.querySelector("[data-task]"), steps);
  if (names.length) readerProgress.listPage(names);
  readerProgress.show();
})();
