// Copies a running time graph so that it refers to the next version of its document.

import type { Document, Region, TimedElement } from '../../smil/document.ts';
import { walk } from '../../smil/elements.ts';
import { cloneGraph } from '../clone-graph.ts';
import type { TimeGraph, TimingContext } from '../graph.ts';
import type { Arc, Conditions, Plan } from '../plan.ts';
import type { Matching } from './matching.ts';

export interface ReboundGraph {
  readonly graph: TimeGraph;
  /** For each plan in the graph, the one that it has replaced. */
  readonly oldPlans: ReadonlyMap<Plan, Plan>;
}

/**
 * An element that cannot play on gets a placeholder for a plan. Nothing depends on that and nothing of it lingers, but
 * it is in the new layout, so that a transition can cover its picture.
 */
export function rebind(
  old: TimeGraph,
  context: TimingContext,
  matching: Matching,
  regions: ReadonlyMap<object, Region>,
): ReboundGraph {
  const { root } = context.plan;
  const plans = new Map<Plan, Plan>([[old.top.plan, { ...root, depth: -1, children: [root] }]]);

  function planFor(plan: Plan): Plan {
    const result = plans.get(plan) ?? matching.continuationOf(plan) ?? placeholderFor(plan);
    plans.set(plan, result);
    return result;
  }

  function placeholderFor(plan: Plan): Plan {
    const withoutArcs = (conditions: Conditions) => ({ ...conditions, arcs: [] });
    return {
      ...plan,
      element: leaving(plan.element, regions),
      parent: plan.parent && planFor(plan.parent),
      begin: withoutArcs(plan.begin),
      end: withoutArcs(plan.end),
      arcs: undefined,
      listeners: undefined,
      lingers: false,
    };
  }

  function arcFor(arc: Arc): Arc {
    const arcsOf = ({ begin, end }: Plan) => [...begin.arcs, ...end.arcs];
    return arcsOf(planFor(arc.dependent))[arcsOf(arc.dependent).indexOf(arc)] ?? arc;
  }

  const graph = cloneGraph(old, (shared) => {
    if (shared === old.context) return context;
    if ('serial' in shared) return planFor(shared as Plan);
    return 'dependent' in shared ? arcFor(shared as Arc) : (regions.get(shared) ?? shared);
  });
  return { graph, oldPlans: new Map([...plans].map(([plan, result]) => [result, plan])) };
}

function leaving(element: TimedElement, regions: ReadonlyMap<object, Region>): TimedElement {
  if (element.type !== 'media') return element;
  const newRegions = element.regions.map((region) => regions.get(region) ?? region);
  return { ...element, regions: newRegions, lingers: false, erase: undefined };
}

/** From each region in which the old document plays something, to the one of that name in the new. */
export function matchRegions(older: Document, newer: Document): Map<object, Region> {
  const byName = new Map([...namedRegionsOf(newer)].map(([region, name]) => [name, region]));
  const matches = new Map<object, Region>();
  for (const [region, name] of namedRegionsOf(older)) matches.set(region, byName.get(name) ?? region);
  return matches;
}

function namedRegionsOf({ body, hosts }: Document): Map<Region, string> {
  const names = new Map<Region, string>();
  walk(body, (element) => {
    for (const region of element.type === 'media' ? element.regions : []) {
      const host = hosts?.get(region);
      if (!names.has(region))
        names.set(region, `${host?.region} ${host?.source?.src} ${region.id ?? region.regionName}`);
    }
  });
  return names;
}
