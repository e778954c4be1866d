// Reads a number or a sum as people type it. Nothing typed is ever run as code.
const typedNumbers = (() => {
  class Unreadable extends Error {}

  const LONGEST = 2000;
  const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
  const FUNCTIONS = new Map(
    Object.entries({
      ln: Math.log,
      log10: Math.log10,
      exp: Math.exp,
      sqrt: Math.sqrt,
      abs: Math.abs,
    }),
  );
  const SAME_SIGNS = [
    [/[\u200b-\u200f\u202a-\u202e\u2066-\u2069\u061c]/g, ""],
    [/[^\S\t\n]/g, " "],
    [/[−–—‐‑]/g, "-"],
    [/\*\*/g, "^"],
    [/[×∗]|(?<=[\d)%] ?)x(?= ?[\d(.])/gi, "*"],
    [/[÷⁄]/g, "/"],
    [/[’٬]|(?<=\d)_(?=\d{3})/g, "'"],
    [/٫/g, "."],
    [/٪/g, "%"],
    [/\[/g, "("],
    [/\]/g, ")"],
    [/\b(np|math)\./g, ""],
  ];
  // A space belongs to a number only before a group of three digits.
  const TOKEN =
    / *(?:((?:\d|[.,]\d)(?:\d|[.,']\d| \d{3}(?!\d))*\.?)(e[-+]?\d+)?|([a-z_]\w*)|([^ ]))/giuy;

  // Unicode keeps each script's digits together, from 0 to 9.
  function digitValue(digit) {
    let before = 0;
    while (/\p{Nd}/u.test(String.fromCodePoint(digit.codePointAt(0) - before - 1))) before += 1;
    return before % 10;
  }

  function plain(text) {
    const western = text
      .replace(/\p{Nd}/gu, digitValue)
      .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
      .replace(/⁻?[⁰¹²³⁴-⁹]+/g, (power) => {
        const signs = [...power].map((sign) => (sign === "⁻" ? "-" : SUPERSCRIPTS.indexOf(sign)));
        return `^${signs.join("")}`;
      });
    return SAME_SIGNS.reduce((each, [sign, same]) => each.replace(sign, same), western);
  }

  // Thousands are grouped in threes, or as lakhs and crores. One point alone is a decimal point.
  function ungrouped(written) {
    if (/^\d*\.?\d*$/.test(written)) return written;
    const grouped = written.match(
      /^([1-9]\d{0,2}([,.' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+(,)\d{3})(?:([.,])(\d*))?$/,
    );
    if (grouped) {
      const [, whole, mark, lakhs, point, decimals] = grouped;
      if (point !== (mark ?? lakhs))
        return whole.replace(/\D/g, "") + (point ? `.${decimals}` : "");
    }
    if (/^\d*,\d+$/.test(written)) return written.replace(",", ".");
    throw new Unreadable(`\`${written}\` is not one number. Write it like \`12345.6\`.`);
  }

  // `1,234` could be either. It has a decimal comma only in the company of one that must.
  const isAmbiguous = (digits) => /^[1-9]\d{0,2},\d{3}$/.test(digits);

  function usesDecimalCommas(texts) {
    const numbers = plain(texts.join(";")).match(/[\d.,]+/g) ?? [];
    const must = (digits) => /^\d+,\d+$/.test(digits) && !isAmbiguous(digits);
    return numbers.some(must) && !numbers.some((digits) => /\.\d+$/.test(digits));
  }

  function tokensOf(text, names, decimalCommas) {
    return [...text.matchAll(TOKEN)].map(([, digits, power = "", word, sign]) => {
      if (digits) {
        const isGuess = isAmbiguous(digits);
        const shown =
          ungrouped(isGuess && decimalCommas ? digits.replace(",", ".") : digits) + power;
        return { value: Number(shown), shown, isGuess };
      }
      if (sign && "+-*/^%()√".includes(sign)) return { sign, shown: sign };
      if (word && Object.hasOwn(names, word))
        return { value: names[word], shown: `${names[word]}` };
      const name = word?.toLowerCase().replace(/^log$/, "ln");
      if (name === "e") return { value: Math.E, shown: "e" };
      if (FUNCTIONS.has(name)) return { apply: FUNCTIONS.get(name), shown: name };
      throw new Unreadable(
        `The ${word ? "word" : "sign"} \`${word ?? sign}\` cannot be read. ` +
          "Give a number or a sum, with no words or units.",
      );
    });
  }

  function evaluate(tokens) {
    let at = 0;
    const take = (sign) => tokens[at]?.sign === sign && ++at;
    const stuck = () => {
      const problem = tokens[at]
        ? `The sum cannot be read at \`${tokens[at].shown}\`. Is a sign such as \`*\` or \`+\` missing?`
        : "The sum is not finished. Is a number or a bracket missing?";
      throw new Unreadable(problem);
    };
    function sum() {
      for (let value = product(); ;) {
        if (take("+")) value += product();
        else if (take("-")) value -= product();
        else return value;
      }
    }
    function product() {
      for (let value = signed(); ;) {
        if (take("*")) value *= signed();
        else if (take("/")) value /= signed();
        else return value;
      }
    }
    function signed() {
      if (take("-")) return -signed();
      if (take("+")) return signed();
      const base = single() / (take("%") ? 100 : 1);
      return take("^") ? base ** signed() : base;
    }
    function bracketed() {
      const value = take("(") ? sum() : stuck();
      return take(")") ? value : stuck();
    }
    function single() {
      if (take("√")) return Math.sqrt(single());
      if (tokens[at]?.apply) {
        const { apply, shown } = tokens[at++];
        if (tokens[at]?.sign === "(") return apply(bracketed());
        throw new Unreadable(`Put brackets after \`${shown}\`, as in \`${shown}(1.5)\`.`);
      }
      return tokens[at]?.value === undefined ? bracketed() : tokens[at++].value;
    }
    const value = sum();
    return at < tokens.length ? stuck() : value;
  }

  // Gives { value, reading, isGuess }. The reading says how it was understood, unless it is a plain
  // number. `names` are the inputs that a sum may use, and `inPercent` is whether percent is asked
  // for.
  function readOne(typed, { names = {}, inPercent, decimalCommas = usesDecimalCommas([typed]) }) {
    if (typed.length > LONGEST) throw new Unreadable("That is too long for one box.");
    const tokens = tokensOf(plain(typed).trim().replace(/^=/, ""), names, decimalCommas);
    const keepsPercent = inPercent && tokens.at(-1)?.sign === "%";
    let value = evaluate(tokens);
    if (!Number.isFinite(value)) {
      throw new Unreadable("That sum has no result. Look for a division by zero, or a wrong sign.");
    }
    if (/^-?\d*\.?\d+$/.test(typed.trim())) return { value, reading: "" };
    value = Number((keepsPercent ? value * 100 : value).toPrecision(15));
    const result = `${Number(value.toPrecision(10))}${keepsPercent ? "%" : ""}`.replace("-", "−");
    const spaced = tokens.map(({ sign, shown }, at) => {
      const follows = tokens[at - 1]?.value !== undefined || /[)%]/.test(tokens[at - 1]?.sign);
      return follows && /[-+*/]/.test(sign) ? ` ${shown} ` : shown;
    });
    const sum = spaced.join("").replaceAll("*", "×").replaceAll("-", "−");
    const isSum = sum !== result && tokens.length > 1;
    const isGuess = tokens.some((token) => token.isGuess);
    const comma = isGuess ? ` (the comma marks ${decimalCommas ? "decimals" : "thousands"})` : "";
    return { value, reading: `${isSum ? `${sum} = ` : ""}${result}${comma}`, isGuess };
  }

  // The entries of a list in one box. Spaces and bare commas part them only if nothing else fits.
  function entries(typed, count, options) {
    const text = typed.trim().replace(/^\[([^\][]*)\]$/, "$1");
    const parted = (mark) =>
      text
        .split(mark)
        .map((each) => each.trim())
        .filter(Boolean);
    const listed = parted(/[;\t\n]|, /);
    if (listed.length > 1) return listed;
    if (count === 1 || isReadable(text, options)) return [text];
    return [/\s+/, ","].map(parted).find((each) => each.length === count) ?? [text];
  }

  function isReadable(text, options) {
    try {
      return Boolean(readOne(text, options));
    } catch (error) {
      if (error instanceof Unreadable) return false;
      throw error;
    }
  }

  return { Unreadable, readOne, entries, isReadable, usesDecimalCommas };
})();
