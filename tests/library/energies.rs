//! Energy terms, against closed forms and finite differences.

use crate::support::*;
use isomarch::internal::design::differences::Differences;
use isomarch::internal::energy::Slot;
use isomarch::internal::energy::bars::Bars;
use isomarch::internal::energy::contact::Contact;
use isomarch::internal::energy::coordinates::Coordinates;
use isomarch::internal::energy::elastic::Elastic;
use isomarch::internal::energy::folds::{Fold, FoldRange, FoldSpring, FoldSprings, HingeSprings};
use isomarch::internal::energy::guides::{Clearance, Heights, Sides, Springs, Tethers};
use isomarch::internal::energy::hand::{Aim, Grip, Hand};
use isomarch::internal::energy::load::Load;
use isomarch::internal::energy::plate::Plate;
use isomarch::internal::energy::{Bending, Measure, Patch, Stretch};
use isomarch::internal::geometry::Point;
use isomarch::internal::geometry::points::{dot, plus};
use isomarch::internal::model::Parts;
use isomarch::internal::numerics::hessian::Hessian;
use isomarch::internal::numerics::minimise::relaxation::{Relaxation, Rest};
use isomarch::internal::numerics::potential::{Potential, Total, hessian_pattern};
use isomarch::internal::numerics::residuals::{Residuals, Sum};
use isomarch::internal::path::transition::{Summit, transition_under};
use isomarch::{Control, Edge, Framework};

/// Two unit equilateral triangles on one hinge, folded by `angle`.
fn folded(angle: f64) -> [Point; 4] {
    let height = 0.75f64.sqrt();
    [[0.0; 3], [1.0, 0.0, 0.0], [0.5, height, 0.0], [0.5, -height * angle.cos(), height * angle.sin()]].map(Point::from)
}

#[test]
fn a_stretched_and_folded_hinge_costs_the_sum_of_both() {
    let framework = Parts::measured(&folded(0.0), vec![[0, 1, 2], [1, 0, 3]], []).build().unwrap();
    let patch = Patch::unpinned(&framework);
    let stretch = Stretch::strain(&patch);
    let bending = Bending::new(&patch, 0.2);
    let shape = patch.gather(&folded(0.7).map(|point| point * 1.1));
    let area = 0.75f64.sqrt();
    let expected = 5.0 * 0.1f64.powi(2) + (0.2f64 * 0.7).powi(2) / (3.0 * area);
    assert!((Sum(&[&stretch, &bending]).cost(&shape) - expected).abs() < 1e-15);
}

/// Compares the gradient and the Hessian with central differences, along a direction that moves the first `axes` axes.
fn check_derivatives(name: &str, potential: &dyn Potential, at: &[Point], axes: usize) {
    const STEP: f64 = 1e-6;
    let per_vertex = axes.div_ceil(3);
    let mut direction = random_points(&mut random(3), potential.unknowns());
    for (index, part) in direction.iter_mut().enumerate() {
        (0..3).filter(|axis| 3 * (index % per_vertex) + axis >= axes).for_each(|axis| part[axis] = 0.0);
    }
    let (value, gradient) = potential.value_and_gradient(at);
    let [ahead, behind] = [STEP, -STEP].map(|step| potential.value_and_gradient(&plus(at, step, &direction)));
    assert!(value != 0.0 && (value - potential.value(at)).abs() <= 1e-12 * value.abs(), "{name}: value");
    let derivative = (ahead.0 - behind.0) / (2.0 * STEP);
    assert!((derivative - dot(&gradient, &direction)).abs() < 1e-6 * (1.0 + derivative.abs()), "{name}: gradient");

    let mut matrix = hessian_pattern(potential, at).unwrap();
    Hessian::exact(potential).assemble(at, &mut matrix).unwrap();
    for (point, product) in matrix.times(&direction).iter().enumerate() {
        let difference = (ahead.1[point] - behind.1[point]) / (2.0 * STEP);
        assert!((difference - product).norm() < 1e-6 * (1.0 + product.norm()), "{name}: Hessian at point {point}");
    }
    let mut residuals = Vec::new();
    potential.material_stiffness(at, &mut |residual, _| residuals.push(residual));
    assert_eq!(residuals, potential.residuals(at), "{name}: residuals");
}

/// Two faces that are set near each other in many ways, some with edges that are nearly parallel. Gives the energy's name.
fn check_contact() -> &'static str {
    let mut checked = 0;
    for seed in 0..60 {
        let mut random = random(seed);
        let shake = random_points(&mut random, 6);
        let lower = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.3, 1.0, 0.0]].map(Point::from);
        let upper = lower.map(|corner| corner + Point::z() * 0.1 + shake[0].xy().push(0.0) * 0.1);
        let start: Vec<Point> = lower.into_iter().chain(upper).collect();
        let mut parts = Parts::measured(&start, vec![[0, 1, 2], [3, 4, 5]], []);
        parts.edges.iter_mut().for_each(|edge| edge.length *= 80.0);
        let framework = parts.build().unwrap().with_no_crossing(true);
        let mut contact = Contact::new(&Patch::unpinned(&framework), &start);
        contact.force = 1.0;
        let at = plus(&start, [0.01, 0.04][seed as usize % 2], &shake);
        if !contact.touches(&at).is_empty() {
            check_derivatives("Contact", &contact, &at, 3);
            checked += 1;
        }
    }
    assert!(checked > 50);
    "Contact"
}

#[test]
fn every_energy_has_the_gradient_and_hessian_that_finite_differences_give() {
    let ring = state("small-ring");
    let mut odd_edges = [Edge::new(9, 22, 0.0), Edge::new(10, 21, 0.3)];
    odd_edges[1].slack = 0.1;
    let framework = ring.framework().edited(|parts| parts.edges.extend(odd_edges)).unwrap();
    let sprung = framework.edited(|parts| {
        parts.mechanics.stock.hinge_stiffness = Some(0.2);
        parts.mechanics.stiffnesses.insert([10, 21], 3.0);
        parts.edges.iter_mut().step_by(3).for_each(|edge| edge.is_cable = true);
    });
    let framework = sprung.unwrap().resting_as_in(ring.positions()).unwrap();
    let patch = Patch::unpinned(&framework);
    let free = patch.free();
    let at = plus(&patch.gather(ring.positions()), 0.05, &random_points(&mut random(1), free));
    let slots = patch.slots();
    let folds: Vec<Fold> = framework.hinges().iter().filter_map(|&hinge| slots.of_all(hinge).map(Fold)).collect();
    let spring = |&fold: &Fold| FoldSpring { fold, angle: 0.4, weight: 0.7 };
    let clearance =
        Clearance { shares: vec![(Slot(0), 1.0), (Slot(1), -0.5), (Slot(2), -0.5)], rise: Point::z() * 9.0 };
    let stretch = |measure| Stretch { patch: &patch, measure };
    let grip = Grip::new(Coordinates::of(&patch).packing, Slot(4));
    let aim = Aim { point: at[4] + Point::new(0.1, -0.2, 0.15), depth: Some(Point::new(0.6, 0.0, 0.8)) };
    let energies: [(&str, &dyn Potential); 17] = [
        ("Hand", &Hand { free, grip, aim, largest_force: 0.7, give: 0.1 }),
        ("Stretch", &stretch(Measure::Distance)),
        ("Stretch", &stretch(Measure::Squared)),
        ("Stretch", &stretch(Measure::Strain)),
        ("Bars", &Bars::strains(&patch)),
        ("Elastic", &Elastic::new(&patch)),
        ("HingeSprings", &HingeSprings::new(&patch)),
        ("Plate", &Plate::new(&patch, 0.3)),
        ("Bending", &Bending::new(&patch, 0.3)),
        ("FoldSprings", &FoldSprings { free, springs: folds.iter().map(spring).collect() }),
        ("FoldRange", &FoldRange { free, folds: folds.clone(), allowed: [-0.1, 0.2], weight: 0.6 }),
        ("Heights", &Heights { free, up: Point::y(), goals: vec![(Slot(3), 2.0)], weight: 0.5 }),
        ("Sides", &Sides { free, clearances: vec![clearance], weight: 2.0 }),
        ("Springs", &Springs(&patch)),
        ("Tethers", &Tethers(random_points(&mut random(4), free))),
        ("Differences", &Differences { free, twins: vec![[[0, 1], [2, 3]].map(|ends| ends.map(Slot))], weight: 1.5 }),
        ("Load", &Load { forces: random_points(&mut random(2), free), origin: patch.gather(ring.positions()) }),
    ];
    for (name, energy) in energies {
        check_derivatives(name, energy, &at, 3);
    }
    check_derivatives("Total", &Total(&energies.map(|energy| energy.1)), &at, 3);

    let contact = check_contact();

    // A new energy must join the list.
    let folders = ["/src/energy", "/src/energy/contact", "/src/design"]
        .map(|folder| format!("{}{folder}", env!("CARGO_MANIFEST_DIR")));
    let entries = folders.iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    for file in entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()) {
        let code = std::fs::read_to_string(file).unwrap();
        for implemented in code.lines().filter_map(|line| line.strip_prefix("impl ")?.split_once(" for ")) {
            let name = implemented.1.split(['<', ' ']).next().unwrap();
            let is_energy = ["Residuals", "Potential"].contains(&implemented.0);
            assert!(
                !is_energy || name == contact || energies.iter().any(|energy| energy.0 == name),
                "{name} is not checked"
            );
        }
    }

    // Bars in other spaces, on lengths that the shape does not keep.
    let edges = [(0, 1, 0.5), (1, 2, 0.6), (2, 0, 0.7), (2, 3, 0.4), (3, 1, 0.8)];
    for (dimension, curvature) in [(2, 0.0), (5, 0.0), (2, 0.8), (3, 1.0), (2, -0.7), (4, -1.0)] {
        let framework = Framework::new(4, &[], &edges, &[]).unwrap().in_space(dimension, curvature).unwrap();
        let shape = isomarch::solve(&framework, &Control::default()).unwrap();
        let stretched = framework.edited(|parts| parts.edges.iter_mut().for_each(|edge| edge.length *= 1.2)).unwrap();
        let patch = Patch::unpinned(&stretched);
        let at: Vec<Point> = Coordinates::of(&patch).gather(&shape).iter().map(|point| point * 0.9).collect();
        check_derivatives(&framework.space().to_string(), &Bars::elastic(&patch), &at, framework.space().width());
    }
}

/// A tripod with legs of 1.25 on a base of radius 1, and a force that presses its apex down.
fn pressed_tripod(force: f64) -> (Framework, Load) {
    let foot = |turn: f64| [(turn * 120.0).to_radians().cos(), (turn * 120.0).to_radians().sin(), 0.0];
    let pins = [(1, foot(0.0)), (2, foot(1.0)), (3, foot(2.0))];
    let tripod = Framework::new(4, &pins, &[(0, 1, 1.25), (0, 2, 1.25), (0, 3, 1.25)], &[]).unwrap();
    (tripod, Load { forces: vec![Point::z() * -force], origin: vec![Point::zeros()] })
}

/// The force that the legs push back with, at this height.
fn tripod_force(height: f64) -> f64 {
    3.0 * height * (height.hypot(1.0).recip() - 0.8)
}

#[test]
fn a_loaded_tripod_relaxes_and_snaps_where_its_forces_balance() {
    let force = 0.05;
    let (tripod, load) = pressed_tripod(force);
    let patch = Patch::unpinned(&tripod);
    let elastic = Elastic::new(&patch);
    let control = Control::default();
    let rest_from = |height: f64| {
        let mut shape = vec![Point::z() * height; 4];
        tripod.place_pins(&mut shape);
        let relaxation = Relaxation {
            potential: &Total(&[&elastic, &load]),
            is_plate: false,
            gauge: &|_| Vec::new(),
            is_ground_state: &|_| false,
            target_cost: 0.0,
            control: &control,
        };
        let mut matrix = hessian_pattern(relaxation.potential, &shape).unwrap();
        assert_eq!(relaxation.rest(&mut matrix, &mut shape, &mut |_| {}), Rest::Minimum);
        assert!((tripod_force(shape[0].z) - force).abs() < 1e-7);
        shape
    };
    let [up, down] = [0.75, -0.75].map(rest_from);
    assert!(up[0].z > 0.5 && down[0].z < -0.75);

    let way = transition_under(&Total(&[&elastic, &load]), &patch, [&up, &down], &control).unwrap();
    let saddle = way.frames[way.top].positions()[0].z;
    assert_eq!(way.summit, Summit::Saddle);
    assert!(saddle > 0.0 && saddle < 0.3 && (tripod_force(saddle) - force).abs() < 1e-7);
}
