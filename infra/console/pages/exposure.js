// The most that a member can still lose, drawn in the order in which it would be asked.
import { read } from "../api.js";
import { bar, card, h, headline, rule, soft, spaced, table } from "../dom.js";
import { day, minor, money, sum, words } from "../format.js";

const most = (amount, currency) => (amount === null ? "No limit" : money(amount, currency));

export async function exposure(member) {
  const found = await read(["exposures", member]);
  const funds = [...Map.groupBy(Object.entries(found.services), ([, x]) => x.fund)];
  return !found.default && funds.length > 0 && card("The most at stake", ["From ", day(found.day), " on"],
    headline(...Object.entries(found.totals).map(([currency, x]) => [`In all (${currency})`, most(x.in_all)])),
    h("p.soft", {}, "This allows for one loss distribution, and is before any ballot, closure, top-up or new determination."),
    funds.map(([fund, services]) => inFund(fund, services)));
}

function inFund(fund, services) {
  const { currency, loss_distribution: distribution, closure } = services[0][1];
  // Each row: its title, its rule, its bar's kind (none if another row counts it), and its amount.
  const rows = services.flatMap(([service, x]) => {
    const title = (text, note) => spaced(services.length > 1 && `${words(service)}:`, text, note && soft(`(${note})`));
    const { funded, unfunded, callable_for_one_default: forOne, callable_in_period: inPeriod } = x.rules;
    const isSome = (amount) => amount === null || minor(amount) > 0n;
    return [
      [title("Funded contribution held"), funded, "members", x.funded],
      isSome(x.unfunded) && [title("Unfunded contribution paid in"), unfunded, "members", x.unfunded],
      isSome(x.called_unpaid) && [title("Called, not yet paid"), null, "due", x.called_unpaid],
      isSome(x.callable_for_earlier_periods) && [title("Callable for earlier periods"), inPeriod, "due", x.callable_for_earlier_periods],
      [title("Callable in the period", x.period), inPeriod, "due", x.callable_in_period],
      [soft("… at most, for one default"), forOne, null, x.callable_for_one_default],
      ...Object.entries(x.callable_by_default).map(([name, amount]) => [soft(`… at most, for ${name}`), forOne, null, amount]),
    ].filter(Boolean);
  });
  if (minor(distribution?.unpaid)) rows.push(["Charges not yet paid", null, "beyond", distribution.unpaid]);
  if (distribution) {
    const used = distribution.running && soft("(", money(distribution.used), " of ", money(distribution.limit), " used)");
    rows.push([spaced("Loss distribution", used), distribution.rule, "beyond", distribution.left]);
  }
  const whole = sum(rows.filter(([, , kind]) => kind).map(([, , , amount]) => amount));
  let reached = 0n;
  const drawn = (kind, amount) => kind && whole > 0n && bar(kind, (reached += amount) - amount, amount, whole);
  return h("div.exposure", {},
    h("h3", {}, `${words(fund)} fund `, soft(currency)),
    table(["", "", "", ">"], rows.map(([title, cited, kind, amount]) =>
      [title, rule(cited), drawn(kind, minor(amount)), kind ? most(amount) : soft(most(amount))])),
    distribution && h("p.soft", {}, "Loss distribution: ", distribution.terms),
    closure && h("p.soft", {}, spaced("Closure:", closure.terms, rule(closure.rule),
      closure.close_out_on && ["The close-out is on ", day(closure.close_out_on), "."],
      minor(closure.borne) > 0n && ["The member's share is ", money(closure.borne), "."])));
}
