// Who stands behind an event.
import { link, memberLink } from "./address.js";
import { spaced } from "./dom.js";

export function author({ by, proposer, proposal, bidder }) {
  if (proposal) return link(`${proposer}, approved by ${by}`, "approvals", proposal);
  return bidder ? spaced(by && `${by} for`, memberLink(bidder)) : by;
}
