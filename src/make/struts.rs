//! A kit of struts: which to cut, and the order in which to join them.
//!
//! The order is the march's, in which three struts fix each new joint. Where that ends, the joint with the most struts to
//! what is built goes next, and may have to be held.

use super::diagonals::without_diagonals;
use super::pieces::Unsuited;
use super::solid::Mesh;
use super::solid::hubs::{DEPTH, hubs, least_hub};
use crate::Control;
use crate::geometry::{Point, spanning_points};
use crate::model::{EdgeId, Framework};
use crate::rigidity::first_order::Rigidity;
use crate::solve::Plan;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// Over a strut's length: a joint this near the plane of three others has no side.
const LEVEL: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KitOptions {
    /// Struts are cut to one length if none then changes by more than this part of itself.
    pub tolerance: f64,
    /// What a hub takes from each end. With a `diameter`, 0 stands for the least that will do.
    pub hub: f64,
    pub has_diagonals: bool,
    /// Of the struts, if hubs are to be printed for them.
    pub diameter: Option<f64>,
}

impl KitOptions {
    pub const fn new(tolerance: f64, hub: f64) -> Self {
        Self { tolerance, hub, has_diagonals: true, diameter: None }
    }
}

/// Struts that are all cut to one length.
#[derive(Clone, Debug)]
pub struct Group {
    pub label: String,
    /// Less the hubs.
    pub cut_length: f64,
    pub count: usize,
}

#[derive(Clone, Debug)]
pub struct AssemblyStep {
    pub joint: usize,
    /// The edges that join it to what is built.
    pub edges: Vec<EdgeId>,
    /// Whether it stands firm on a firm structure, once those are in.
    pub is_rigid: bool,
    /// Three of its neighbours, as they run anticlockwise when seen from it.
    pub above: Option<[usize; 3]>,
}

#[derive(Clone, Debug)]
pub struct Kit {
    /// Its edges are the struts.
    pub frame: Arc<Framework>,
    /// If diagonals were left out: how many ways the frame can flex, to first order, where that could be found.
    pub flexes: Option<usize>,
    pub hub: f64,
    /// The hubs to print, and how many they are.
    pub hubs: Option<(Mesh, usize)>,
    /// From the shortest.
    pub groups: Vec<Group>,
    pub group_of: Vec<usize>,
    /// The most that grouping changes a strut by, as a part of its length.
    pub largest_change: f64,
    pub steps: Vec<AssemblyStep>,
}

/// A, B, … Z, AA, as a spreadsheet names its columns.
fn label(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{}{letter}", label(index / 26 - 1)) }
}

pub fn kit(plan: &Plan, shape: &[Point], options: KitOptions, control: &Control) -> Result<Kit, Unsuited> {
    let mut frame = plan.given().clone();
    let mut flexes = None;
    let mut own_plan = None;
    if !options.has_diagonals {
        frame = without_diagonals(&frame, shape).map_err(|_| Unsuited::NoSurface)?.into();
        flexes = Rigidity::new(&frame, shape).ok().and_then(|rigidity| rigidity.rank()).map(|rank| rank.flexes);
        own_plan = Some(Plan::new(&frame));
    }
    if let Some(edge) = frame.edges().iter().find(|edge| edge.length == 0.0) {
        return Err(Unsuited::NoLength(frame.names().edge(edge.ends)));
    }
    let steps = steps(own_plan.as_ref().unwrap_or(plan), shape);
    let hub = options.diameter.map_or(Ok(options.hub), |diameter| hub_for(&frame, shape, options.hub, diameter))?;
    let mut kit =
        Kit { frame, flexes, hub, hubs: None, groups: Vec::new(), group_of: Vec::new(), largest_change: 0.0, steps };
    group(&mut kit, options.tolerance, hub + DEPTH * options.diameter.unwrap_or(0.0))?;
    if let Some(diameter) = options.diameter {
        let letter = |edge: EdgeId| kit.groups[kit.group_of[edge.0]].label.clone();
        kit.hubs = Some(hubs(&kit.frame, shape, letter, [hub, diameter], control)?);
    }
    Ok(kit)
}

fn hub_for(frame: &Framework, shape: &[Point], asked: f64, diameter: f64) -> Result<f64, Unsuited> {
    let (diameters, joint) = least_hub(frame, shape);
    let least = diameters * diameter;
    match asked {
        0.0 => Ok(least),
        _ if asked >= least => Ok(asked),
        _ => Err(Unsuited::HubTooSmall { joint: frame.names().of(joint), least }),
    }
}

/// No strut changes by more than `tolerance` of its length. A hub with its socket has this `reach` along each.
fn group(kit: &mut Kit, tolerance: f64, reach: f64) -> Result<(), Unsuited> {
    let edges = kit.frame.edges();
    let mut order: Vec<usize> = (0..edges.len()).collect();
    order.sort_by(|&a, &b| edges[a].length.total_cmp(&edges[b].length));
    kit.group_of = vec![0; edges.len()];
    let mut rest = &order[..];
    while let Some(shortest) = rest.first().map(|&edge| edges[edge].length) {
        if shortest <= 2.0 * reach {
            return Err(Unsuited::HubTooLarge(shortest));
        }
        let members;
        (members, rest) =
            rest.split_at(rest.partition_point(|&edge| edges[edge].length <= shortest * (1.0 + 2.0 * tolerance)));
        let length = (shortest + edges[members[members.len() - 1]].length) / 2.0;
        members.iter().for_each(|&edge| kit.group_of[edge] = kit.groups.len());
        kit.largest_change = kit.largest_change.max(length / shortest - 1.0);
        kit.groups.push(Group {
            label: label(kit.groups.len()),
            cut_length: length - 2.0 * kit.hub,
            count: members.len(),
        });
    }
    Ok(())
}

fn steps(plan: &Plan, shape: &[Point]) -> Vec<AssemblyStep> {
    let framework = plan.given();
    let graph = plan.given().graph();
    let mut marched = plan.anchors().iter().map(|anchor| anchor.0).chain(plan.order().iter().copied());
    let mut built = vec![false; shape.len()];
    let mut supports = vec![0; shape.len()];
    let mut waiting: BinaryHeap<(usize, Reverse<usize>)> = (0..shape.len()).map(|joint| (0, Reverse(joint))).collect();
    let mut steps = Vec::new();
    let mut is_firm = true;
    while let Some(joint) = marched.next().or_else(|| waiting.pop().map(|best| best.1.0)) {
        if std::mem::replace(&mut built[joint], true) {
            continue;
        }
        let links = graph.links(joint).iter().filter(|link| built[link.vertex()]);
        let (bases, edges): (Vec<usize>, Vec<EdgeId>) = links.map(|link| (link.vertex(), link.edge())).unzip();
        let spanning = spanning_points(&bases.iter().map(|&base| shape[base]).collect::<Vec<_>>());
        let above =
            spanning.first_chunk().map(|three: &[usize; 3]| three.map(|index| bases[index])).and_then(|[a, b, c]| {
                let height =
                    (shape[b] - shape[a]).cross(&(shape[c] - shape[a])).normalize().dot(&(shape[joint] - shape[a]));
                (height.abs() > LEVEL * framework.mean_length()).then_some(if height > 0.0 {
                    [a, b, c]
                } else {
                    [a, c, b]
                })
            });
        is_firm &= plan.is_anchor(joint) || spanning.len() >= 3;
        steps.push(AssemblyStep { joint, edges, is_rigid: is_firm, above });
        for other in graph.neighbours(joint).filter(|&other| !built[other]) {
            supports[other] += 1;
            waiting.push((supports[other], Reverse(other)));
        }
    }
    steps
}
