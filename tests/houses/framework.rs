use ajar::internals::graph_grammar::{Grammar, Graph, Growth, Rules, SPARE};
use ajar::internals::random::Rng;

/// Grows the first rule, with each plain symbol costing one. The measure `level` is 3.
fn grown(text: &str, growth: Growth, spare: f32, seed: u32) -> Result<(Vec<String>, Graph), String> {
    let grammar =
        Grammar::new(Rules::parse(text, &["level"]).unwrap(), &|_| (1.0, f32::INFINITY)).map_err(|it| it.message)?;
    let (mut graph, mut statistics) = (Graph::default(), grammar.statistics());
    (statistics.0[SPARE], statistics.0[1]) = (spare, 3.0);
    let outcome = grammar.grow(&mut graph, 2, (growth, 100), &mut statistics, &mut Rng::stream(seed, "test"));
    outcome.map_err(|setback| setback.explain(&grammar.rules).1)?;
    Ok((graph.nodes.iter().map(|node| grammar.rules.symbols[node.symbol].name.clone()).collect(), graph))
}

#[test]
fn a_right_side_replaces_its_node_or_nests_in_it() {
    let text = "Trip --> gate-Place\nPlace --> inn(well, mill)";
    let (names, graph) = grown(text, Growth::Replacing, 99.0, 0).unwrap();
    assert_eq!((names.join(" ").as_str(), graph.edges), ("gate inn well mill", vec![[0, 1], [1, 2], [1, 3]]));

    let (names, graph) = grown(text, Growth::Nesting, 99.0, 0).unwrap();
    assert_eq!(
        (names.join(" ").as_str(), graph.edges),
        ("Trip gate Place inn well mill", vec![[1, 2], [3, 4], [3, 5]])
    );
    let within: Vec<_> = graph.nodes.iter().map(|node| node.within).collect();
    assert_eq!(within, [None, Some(0), Some(0), Some(2), Some(2), Some(2)]);
}

#[test]
fn a_numbered_node_closes_a_cycle_which_the_tree_leaves_out() {
    let (_, graph) = grown("Ring --> a#1-b-c-A#1", Growth::Replacing, 99.0, 0).unwrap();
    assert_eq!((graph.tree(0), graph.edges.len()), (vec![None, Some(0), Some(0)], 3));
}

#[test]
fn rules_consult_counts_measures_and_the_budget() {
    let length = |text: &str, spare: f32| grown(text, Growth::Replacing, spare, 5).unwrap().0.len();
    assert_eq!(length("Row --> a-Row if a < 6 | b if a >= 6 and level = 3 | c if level != 3", 99.0), 7);
    assert_eq!([4.0, 9.0].map(|spare| length("Row --> 1000 * a-Row | 0,001 * b", spare)), [4, 9]);
}

#[test]
fn weights_set_the_odds() {
    let is_first = |&seed: &u32| grown("Pick --> 3 * a | b", Growth::Replacing, 9.0, seed).unwrap().0 == ["a"];
    assert!((700..800).contains(&(0..1000).filter(is_first).count()));
}

#[test]
fn rules_that_never_end_are_named() {
    let error = |text: &str| grown(text, Growth::Nesting, 1e6, 0).unwrap_err();
    assert!(error("Start --> Loop\nLoop --> a-Loop").starts_with("Loop never ends"));
    assert!(error("Start --> Loop\nLoop --> Loop | a if level > 5").starts_with("Loop does not end"));
    assert!(error("Start --> a if level > 5").starts_with("Start has no alternative"));
}
