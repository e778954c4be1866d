// The three kinds of answer box. Each gives its `element`, what was `typed()` as a list of texts,
// a way to `fill` that back in, and `judge()`, whose verdict may say how the entry was read.
const answerBoxes = (() => {
  function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  const UNANSWERED = { outcome: "unanswered", message: "" };

  function choice(data, { options, marking: scheme }) {
    const radios = Object.keys(options).map((value) =>
      make("input", { type: "radio", name: "answer", value }),
    );
    const labels = radios.map((radio) => {
      const text = make("div", { innerHTML: options[radio.value] });
      return make("label", {}, radio, make("b", {}, `(${radio.value})`), text);
    });
    const typed = () => radios.filter((radio) => radio.checked).map((radio) => radio.value);
    return {
      element: make("fieldset", {}, make("legend", {}, "Choose one"), ...labels),
      typed,
      fill: ([letter]) => radios.forEach((radio) => (radio.checked = radio.value === letter)),
      judge: () => (typed().length ? marking.judgeChoice(scheme, typed()[0]) : UNANSWERED),
    };
  }

  function words({ points }) {
    const box = make("textarea", { rows: 4 });
    return {
      element: make("label", {}, "Your answer, in a few sentences", box),
      typed: () => [box.value],
      fill: ([text = ""]) => (box.value = text),
      judge: () => marking.judgeWords(points, box.value),
    };
  }

  function grid(boxes, { corner, rows, columns, isList, emptyIsZero }, nameOf) {
    const width = columns.length || 1;
    const labels = rows.length ? rows : boxes.map((_, at) => nameOf(at).replace(/^the /, ""));
    const heading = (text, scope) => make("th", { scope }, text);
    const head = [corner, ...(columns.length ? columns : [""])].map((text) => heading(text, "col"));
    const body = labels.map((text, row) => {
      const cells = boxes.slice(row * width, (row + 1) * width).map((box) => make("td", {}, box));
      return make("tr", {}, heading(text, "row"), ...cells);
    });
    boxes.forEach((box, at) => (box.ariaLabel = nameOf(at)));
    const table = make("table", {}, make("tbody", {}, ...body));
    if (corner || columns.length) table.prepend(make("thead", {}, make("tr", {}, ...head)));
    // A browser leaves a box half hidden, and its column's heading with it.
    table.addEventListener("focusin", ({ target }) =>
      target.scrollIntoView({ block: "nearest", inline: "nearest" }),
    );
    if (emptyIsZero) boxes.forEach((box) => (box.placeholder = "0"));
    const legend = isList
      ? "Your answer"
      : `Your answer. ${emptyIsZero ? "An empty box counts as 0. " : ""}` +
        "You can paste it from a spreadsheet.";
    return make(
      "fieldset",
      {},
      make("legend", {}, legend),
      make("div", { className: emptyIsZero ? "scrolls matrix" : "scrolls" }, table),
    );
  }

  // The places and texts of pasted cells, or null if they do not fit. With its labels, a whole
  // table is placed by them. Without, it goes right and down from the box `start`.
  function placed(text, start, count, { rows, columns }, options) {
    const width = columns.length || 1;
    const lines = text.split(/\r?\n|\r/).filter((line, at, all) => line || at < all.length - 1);
    let cells = lines.map((line) => line.split("\t").map((cell) => cell.trim()));
    const ending = (line) => line.slice(-width);
    // An age group may be labelled in full, as 5–9 or 85+.
    const among = (labels, text) =>
      labels.includes(text) ? text : (text.match(/^\d+(?=[-–+])/)?.[0] ?? text);
    const heads = ending(cells[0]).map((text) => among(columns, text));
    if (columns.length && columns.every((column) => heads.includes(column))) {
      if (cells.length > rows.length || !typedNumbers.isReadable(heads[0], options)) {
        const order = columns.map((column) => heads.indexOf(column));
        cells = cells
          .slice(1)
          .map((line) => [...line.slice(0, -width), ...order.map((at) => ending(line)[at])]);
      }
    } else if (!columns.length && cells.length > 1 && /^\p{L}/u.test(cells[0].at(-1))) {
      cells.shift();
    }
    const rowOf = (line) => rows.indexOf(among(rows, line[0]));
    if (cells.length && cells.every((line) => line.length === width + 1 && rowOf(line) >= 0)) {
      return cells.flatMap((line) =>
        ending(line).map((cell, at) => [rowOf(line) * width + at, cell]),
      );
    }
    if (width === 1 && cells.length === 1) cells = cells[0].map((cell) => [cell]);
    const fits = cells.every((line) => (start % width) + line.length <= width);
    const places = cells.flatMap((line, row) =>
      line.map((cell, at) => [start + row * width + at, cell]),
    );
    return fits && places.every(([at]) => at < count) ? places : null;
  }

  function numbers({ inPercent, restsOn }, edition, tell) {
    const { marking: scheme, boxes: layout, names } = edition;
    const options = { names, inPercent };
    const boxes = scheme.right[0].map(() => {
      const box = make("input", { type: "text", autocomplete: "off", spellcheck: false });
      box.setAttribute("autocapitalize", "off");
      return box;
    });
    const nameOf = (at) => {
      const { corner, rows, columns, isList } = layout;
      if (isList && rows.length) return rows[at];
      if (scheme.cells.length || !rows.length) return marking.nameOf(scheme, at);
      const row = `${corner || "row"} ${rows[Math.floor(at / (columns.length || 1))]}`;
      return columns.length ? `${columns[at % columns.length]} at ${row}` : row;
    };
    const typed = () => boxes.map((box) => box.value);
    const fill = (texts) => boxes.forEach((box, at) => (box.value = texts[at] ?? ""));
    const element =
      boxes.length > 1 ? grid(boxes, layout, nameOf) : make("label", {}, "Your answer", boxes[0]);

    // A box would turn a pasted line break into a space, and so join two numbers into one.
    element.addEventListener("paste", (event) => take(event, event.clipboardData.getData("text")));
    // A phone's keyboard may insert what was copied, and not paste it.
    element.addEventListener("beforeinput", (event) => take(event, event.data ?? ""));
    function take(event, text) {
      if (!/[\t\r\n]/.test(text.trim())) return;
      event.preventDefault();
      const places = placed(text, boxes.indexOf(event.target), boxes.length, layout, options);
      if (!places) {
        const width = layout.columns.length || 1;
        const size = boxes.length > 1 ? `${boxes.length / width} rows of ${width}` : "one number";
        const message = `What you pasted does not fit. The answer is ${size}.`;
        return tell({ outcome: "unanswered", message });
      }
      places.forEach(([at, cell]) => (boxes[at].value = cell));
      event.target.dispatchEvent(new Event("input", { bubbles: true }));
    }

    // `steps` are those of the task, each with its `edition` and its last verdict.
    function judge(steps) {
      let texts = typed().map((text) => text.trim());
      if (!texts.some(Boolean)) return UNANSWERED;
      if (layout.emptyIsZero && !texts[0].includes(";")) texts = texts.map((text) => text || "0");
      if (!texts.slice(1).some(Boolean)) {
        const listed = typedNumbers.entries(texts[0], boxes.length, options);
        if (listed.length > 1 || boxes.length === 1) texts = listed;
        if (listed.length === boxes.length && listed.length > 1) fill(listed);
      }
      const isInBoxes = texts.length === boxes.length;
      const where = (at) => (isInBoxes && boxes.length > 1 ? `${nameOf(at)}: ` : "");
      const [values, guesses, readings] = [[], [], []];
      const inCompany = { ...options, decimalCommas: typedNumbers.usesDecimalCommas(texts) };
      for (const [at, text] of texts.entries()) {
        try {
          const {
            value = null,
            reading,
            isGuess,
          } = text ? typedNumbers.readOne(text, inCompany) : {};
          values.push(value);
          if (reading || !isInBoxes)
            (isGuess ? guesses : readings).push(where(at) + (reading || text));
        } catch (error) {
          if (!(error instanceof typedNumbers.Unreadable)) throw error;
          return {
            outcome: "unanswered",
            message: (where(at) && `Look at ${where(at)}`) + error.message,
          };
        }
      }
      const earlier = restsOn && {
        own: marking.followed(edition, steps),
        wrongStep: restsOn.find((number) => steps[number - 1].outcome === "wrong"),
      };
      const hasGaps = values.includes(null);
      return {
        ...(hasGaps ? marking.judgeSoFar : marking.judgeNumbers)(scheme, values, earlier),
        numbers: isInBoxes && !hasGaps ? values : null,
        readings: [...guesses, ...readings],
        hasGuess: guesses.length > 0 && !inCompany.decimalCommas,
      };
    }

    return { element, typed, fill, judge };
  }

  return { make, choice, words, numbers };
})();
