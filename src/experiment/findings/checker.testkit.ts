/**
 * Reads sentences as a sceptic would, against raw labels and predictions. It shares no code with their
 * writer, and refuses a sentence that it has no rule for.
 */
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const number = (text) =>
  text === 'none' || text === undefined ? 0 : Number(text.replaceAll(',', '').replace('−', '-'));
const shows = (text, value) => value !== null && Math.abs(number(text) - value) <= 0.05 + 1e-9;

function tally(truth, predicted, classes) {
  const each = classes.map((label) => ({
    rows: truth.filter((own) => own === label).length,
    hits: truth.filter((own, row) => own === label && predicted[row] === label).length,
    calls: predicted.filter((own) => own === label).length,
  }));
  const tested = each.filter(({ rows }) => rows > 0);
  const [rows, hits, calls] = ['rows', 'hits', 'calls'].map((key) => total(each.map((one) => one[key])));
  return {
    rows,
    hits,
    fewest: Math.min(...tested.map((one) => one.rows)),
    alarms: calls - hits,
    precision: calls > 0 ? (100 * hits) / calls : null,
    recall: total(tested.map((one) => (100 * one.hits) / one.rows)) / tested.length,
    F1: total(tested.map((one) => (200 * one.hits) / (one.rows + one.calls))) / tested.length,
  };
}

/**
 * Wald's statistic for the mean over classes, and McNemar's with four more rows a class that disagree. McNemar's
 * alone would miss a sure loss in one class beside a smaller sure gain in another.
 */
function evidence(truth, first, second, classes) {
  const each = classes.flatMap((label) => {
    const steps = truth.flatMap((own, row) =>
      own === label ? [(second[row] === own) - (first[row] === own)] : [],
    );
    return steps.length > 0
      ? [{ rows: steps.length, net: total(steps), moved: total(steps.map(Math.abs)) }]
      : [];
  });
  const gain = total(each.map(({ net, rows }) => net / rows));
  const error = (extra) => Math.sqrt(total(each.map(({ moved, rows }) => (moved + extra) / rows ** 2)));
  const spread = total(each.map(({ moved, net, rows }) => (moved - net ** 2 / (rows + 2)) / rows ** 2));
  return { z: gain / Math.sqrt(spread) || 0, cautious: Math.abs(gain) / error(4) };
}

const SUBJECT = '(?:[Tt]he \\w+ class(?:es)?|all classes)';

/** `run` has truth, before, after, rival, names, focus, clients ({old, now} labels), tau, rule and remedy. */
export function rulesFor(run) {
  const { truth, before, after, focus, tau, rule, remedy, names } = run;
  const all = names.map((_, label) => label);
  const [was, is] = [before, after].map((arm) => tally(truth, arm, focus));
  const of = (classes, first = before, second = after) => evidence(truth, first, second, classes);
  const isUp = ({ z }) => z > 1.5;
  const isDown = ({ z }) => z < -1.5;
  const isOpen = ({ cautious }) => !(cautious > 2.6);
  const sizes = run.clients.map(({ old }) => old.length).filter(Boolean);
  const moves = run.clients.flatMap(({ old, now }) =>
    old.flatMap((from, row) => (now[row] === from ? [] : [[from, now[row]]])),
  );
  const kind = (test) => moves.filter(([from, to]) => test(focus.includes(from), focus.includes(to))).length;
  const sizeOf = (label) => total(run.clients.map(({ old }) => old.filter((own) => own === label).length));
  const largest = Math.max(...all.map(sizeOf));
  const small = sizes.filter((size) => size < 2 || (size * tau) / 100 < 1 - 1e-9).length;
  const isActor = (actor) => {
    if (remedy && tau === 0 && rule !== 'no-z') return !/FedReLa|ablation|control/.test(actor);
    return (actor === 'FedReLa') === (rule === 'fedrela' && !remedy);
  };
  const went = (verb, from, to, old, now) =>
    verb.startsWith('stay')
      ? shows(to, old) && shows(to, now)
      : shows(from, old) &&
        shows(to, now) &&
        Math.sign(number(to) - number(from)) === (verb.startsWith('rise') ? 1 : -1);
  const GOES = '(rises?|falls?|stays?) (?:from ([\\d,.]+)%? to|at) ([\\d,.]*\\d)%?';
  const named = (list) => all.filter((label) => list.split(/^class(?:es)? |, | and /).includes(names[label]));

  return [
    [
      /the rare class(es)?/i,
      (many) => !!many === focus.length > 1 && focus.every((label) => 2 * sizeOf(label) <= largest),
      'keep',
    ],
    [/^This test set cannot tell whether ([^.]+) helps\./, (actor) => isActor(actor) && isOpen(of(all))],
    [/^([^.]+) helps\./, (actor) => isActor(actor) && isUp(of(all))],
    [/^([^.]+) does harm\./, (actor) => isActor(actor) && isDown(of(all))],
    [/^Nothing is re-labelled\./, () => moves.length === 0 && !remedy],
    [/There are no test samples\./, () => truth.length === 0],
    [
      /Overall accuracy (rises|falls|goes) from ([\d.]+)% to ([\d.]+)%(?:, which could be chance)? \((\S+) points; 95% interval (\S+) to (\S+)\)\./,
      (verb, from, to, gain, low, high) =>
        ({ rises: isUp, falls: isDown, goes: isOpen })[verb](of(all)) &&
        shows(from, tally(truth, before, all).recall) &&
        shows(to, tally(truth, after, all).recall) &&
        shows(gain, number(to) - number(from)) &&
        (verb === 'goes') === number(low) * number(high) <= 0,
    ],
    [
      /Overall accuracy stays at ([\d.]+)%\./,
      (score) => [before, after].every((arm) => shows(score, tally(truth, arm, all).recall)),
    ],
    [
      /There are too few test samples: the smallest class has (\d+)\./,
      (rows) => number(rows) === tally(truth, before, all).fewest && number(rows) < 400 && isOpen(of(all)),
    ],
    [
      `${SUBJECT} ha(?:s|ve) ([\\d,]+) test samples?(?:, and one of them only (\\d+))?, which is too few to tell\\.`,
      (rows, fewest) =>
        number(rows) === was.rows &&
        number(fewest ?? String(was.fewest)) === was.fewest &&
        was.fewest < 400 &&
        isOpen(of(focus)),
    ],
    [`${SUBJECT} ha(?:s|ve) no test samples, so nothing can be said\\.`, () => was.rows === 0],
    [`Neither model finds any sample of ${SUBJECT}\\.`, () => was.hits + is.hits === 0],
    [/No label went there\./, () => kind((_, to) => to) === 0],
    [/([\d,]+) new labels? ha(?:s|ve) not been enough\./, (count) => number(count) === kind((_, to) => to)],
    [/, on only (\d+) test samples?/, (rows) => number(rows) === was.rows],
    [
      /^FedLC alone (does better than|cannot be told from) [^.:]+: ([\d.]+)% against ([\d.]+)%\./,
      (verb, its, ours) =>
        (verb.includes('better') ? isUp : isOpen)(of(all, after, run.rival)) &&
        shows(its, tally(truth, run.rival, all).recall) &&
        shows(ours, tally(truth, after, all).recall),
    ],
    [
      /^[^.]+ beats FedLC, which reaches ([\d.]+)%\./,
      (its) => isDown(of(all, after, run.rival)) && shows(its, tally(truth, run.rival, all).recall),
    ],
    [`^([^.]+) finds more of ${SUBJECT}\\.`, (actor) => isActor(actor) && isUp(of(focus))],
    [`^([^.]+) finds less of ${SUBJECT}\\.`, (actor) => isActor(actor) && isDown(of(focus))],
    [`^([^.]+) makes no clear difference to ${SUBJECT}\\.`, (actor) => isActor(actor) && isOpen(of(focus))],
    [`False alarms ${GOES}`, (...parts) => went(...parts, was.alarms, is.alarms)],
    [`, precision ${GOES}`, (...parts) => went(...parts, was.precision, is.precision)],
    [`and F1 ${GOES}\\.`, (...parts) => went(...parts, was.F1, is.F1)],
    [
      /(?:Now|, but) (.+?) (is|are) found (more|less) often\.?/,
      (list, verb, how) =>
        named(list).length > 0 &&
        (verb === 'is') === (named(list).length === 1) &&
        named(list).every((label) => (how === 'more' ? isUp : isDown)(of([label]))),
    ],
    [
      /, but (.+?) (?:is|are) found less often\./,
      (list) => named(list).every((label) => isDown(of([label]))),
    ],
    [
      `(?:None of ${SUBJECT} is|${SUBJECT} is not) clearly found more often\\.`,
      () => focus.every((label) => isOpen(of([label]))),
    ],
    [
      /(At τ = 0 n|N)o label changes, so (the remedy acts alone|the result is exactly the baseline)\./,
      (start, result) =>
        moves.length === 0 &&
        (start === 'N' || tau === 0) &&
        (result.includes('remedy') ? !!remedy : !remedy && String(before) === String(after)),
    ],
    [
      /No class is rarer than another on any client\./,
      () =>
        run.clients.every(
          ({ old }) => new Set(all.map((label) => old.filter((own) => own === label).length)).size === 1,
        ),
    ],
    [`${SUBJECT} ha(?:s|ve) no training sample\\.`, () => focus.every((label) => sizeOf(label) === 0)],
    [/No sample's chance ρ beat its random draw\./, () => moves.length === 0],
    [
      /(?:Every client|(\d+) of (\d+) clients)(?: with data)? (?:is|are) too small for τ = ([\d.]+)%: changing a label takes ([\d,]+) samples\./,
      (some, clients, shown, needed) =>
        rule !== 'no-z' &&
        number(shown) === tau &&
        small === (some ? number(some) : sizes.length) &&
        (!clients || number(clients) === sizes.length) &&
        sizes.filter((size) => size < number(needed)).length === small &&
        run.clients.every(({ old, now }) => old.length >= number(needed) || String(old) === String(now)),
    ],
    [
      `Of ([\\d,]+) new labels?, (none|[\\d,]+) went to ${SUBJECT}(?:(?:,| and) ([\\d,]+) moved between \\w+ classes)?(?: and ([\\d,]+) left ${SUBJECT})?\\.`,
      (changed, to, between, from) =>
        String([changed, to, between, from].map(number)) ===
        String([moves.length, kind((_, b) => b), kind((a, b) => !a && !b), kind((a, b) => a && !b)]),
    ],
    [
      /([\d,]+) labels? changed, though no class is rare overall\./,
      (changed) => number(changed) === moves.length && all.every((label) => 2 * sizeOf(label) > largest),
    ],
    [
      `([\\d,]+) of ([\\d,]+) new labels? went to ${SUBJECT}\\.`,
      (to, changed) => number(to) === kind((_, b) => b) && number(changed) === moves.length,
    ],
    [/Without ϖ, nothing steers them toward rarer classes\./, () => rule === 'no-weight'],
    [
      /A client sees only its own counts, and a class that is rare there may be common overall\./,
      () => rule !== 'no-weight',
    ],
    [
      /([\d.]+)% of all labels change: (?:without z-scores, no threshold limits them|each of the (\d+) classes may take up to τ = ([\d.]+)% of a client's samples)\./,
      (share, classes, shown) =>
        shows(share, (100 * moves.length) / total(sizes)) &&
        4 * moves.length > total(sizes) &&
        (classes ? number(classes) === names.length && number(shown) === tau : rule === 'no-z'),
    ],
  ];
}

/** What is false or unreadable in a text. `used` collects the rules that applied. */
export function faultsIn(text, rules, used) {
  const faults = [];
  let rest = text;
  for (const [at, [pattern, holds, keep]] of rules.entries()) {
    const found = rest.match(pattern);
    if (!found) continue;
    used.add(at);
    if (!holds(...found.slice(1))) faults.push(`False: “${found[0]}” in “${text}”`);
    if (!keep) rest = rest.replace(found[0], '').trimStart();
  }
  return rest.trim() ? [...faults, `No rule for “${rest}” in “${text}”`] : faults;
}
