//! Checks a graph, and orders it for running. A fault stays at its node, so that the rest can still be shown.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use super::evaluate::Memo;
use super::expression::Expression;
use super::nodes::{KINDS, Kind};
use super::{Fault, Key, NodeEntry, joined, key_of};
use crate::random::mix_text;
use crate::shape_grammar::suggestion;

const MAX_NODES: usize = 10_000;
const MAX_DEPTH: usize = 16;

/// The nodes of a graph, or of a group.
#[derive(Default)]
pub struct Program {
    pub nodes: Vec<Node>,
    /// Each node's inputs are in earlier waves. Those on or below a cycle are in none.
    pub waves: Vec<Vec<usize>>,
    /// Its output nodes.
    pub outputs: Vec<usize>,
    /// The nodes that no other reads.
    pub ends: Vec<usize>,
}

pub struct Node {
    pub path: String,
    pub id: String,
    pub kind: Result<&'static Kind, Fault>,
    /// A node, and one of its outputs.
    pub inputs: Vec<(usize, usize)>,
    /// In the order of its kind's.
    pub parameters: Vec<Expression>,
    pub body: Program,
    pub is_visible: bool,
    /// Whether it reads a loop's variables or random numbers.
    pub varies: bool,
    pub seed: u32,
    /// Stands for all that decides its work, but for its inputs and the loops around it.
    pub stamp: Key,
    /// The file that it imports.
    pub file: Option<Arc<Vec<u8>>>,
    pub memo: Arc<Mutex<Memo>>,
}

/// Gives the file of a name, and its key.
pub type FileSource<'a> = dyn FnMut(&str) -> Result<(Arc<Vec<u8>>, Key), String> + 'a;

pub struct Compiler<'a> {
    pub seed: u32,
    pub files: &'a mut FileSource<'a>,
    /// By stamp, the results of the graph as it was before an edit.
    pub memos: HashMap<Key, Arc<Mutex<Memo>>>,
    pub count: usize,
}

impl Compiler<'_> {
    pub fn compile(&mut self, entries: &[NodeEntry], prefix: &str) -> Result<Program, Fault> {
        self.count += entries.len();
        if self.count > MAX_NODES || (!entries.is_empty() && prefix.matches('/').count() > MAX_DEPTH) {
            let message = format!("a graph may have {MAX_NODES} nodes, in groups {MAX_DEPTH} deep");
            return Err(Fault::from(message).at(prefix.trim_end_matches('/')));
        }
        let (mut nodes, mut numbers) = (Vec::new(), HashMap::new());
        for (index, entry) in entries.iter().enumerate() {
            let blame = |message: &str| Err(Fault::from(message).at(&format!("{prefix}{}", entry.id)));
            if entry.id.is_empty() {
                return Err(
                    Fault::from(format!("node number {} has no id", index + 1)).at(prefix.trim_end_matches('/'))
                );
            } else if entry.id.contains(['/', ':']) {
                return blame("an id may hold neither / nor :");
            } else if numbers.insert(entry.id.as_str(), index).is_some() {
                return blame("two nodes have this id");
            }
            nodes.push(self.node(entry, prefix)?);
        }
        for (index, entry) in entries.iter().enumerate() {
            match entry.inputs.iter().map(|wire| source(wire, &nodes, &numbers)).collect() {
                Ok(inputs) => nodes[index].inputs = inputs,
                Err(message) => nodes[index].fail(message),
            }
        }
        Ok(Program::ordered(nodes))
    }

    fn node(&mut self, entry: &NodeEntry, prefix: &str) -> Result<Node, Fault> {
        let path = format!("{prefix}{}", entry.id);
        let body = self.compile(&entry.nodes, &format!("{path}/"))?;
        let (mut parameters, mut file, mut stamp) = (Vec::new(), None, key_of(0, path.as_bytes()));
        let kind = kind_of(entry).and_then(|kind| {
            parameters = kind.read(&entry.parameters)?;
            if let ("import", [Expression::Constant(name), ..]) = (kind.name, &parameters[..]) {
                let (bytes, key) =
                    (self.files)(&name.to_string()).map_err(|cause| Fault::of_parameter("file", cause))?;
                (file, stamp) = (Some(bytes), joined(stamp, key));
            }
            Ok(kind)
        });
        let varies = parameters.iter().any(Expression::varies) || body.nodes.iter().any(|node| node.varies);
        let seed = if varies { mix_text(self.seed, &entry.id) } else { 0 };
        stamp = key_of(stamp, &serde_json::to_vec(&(&entry.kind, &entry.parameters, seed)).unwrap_or_default());
        for (inner, entry) in body.nodes.iter().zip(&entry.nodes) {
            stamp = key_of(joined(stamp, inner.stamp), entry.inputs.join("/").as_bytes());
        }
        let (kind, memo) = (kind.map_err(|fault| fault.at(&path)), self.memos.remove(&stamp).unwrap_or_default());
        let (id, is_visible) = (entry.id.clone(), entry.visible);
        Ok(Node { path, id, kind, inputs: Vec::new(), parameters, body, is_visible, varies, seed, stamp, file, memo })
    }
}

fn kind_of(entry: &NodeEntry) -> Result<&'static Kind, Fault> {
    let kinds = || KINDS.iter().copied().flatten();
    let Some(kind) = kinds().find(|kind| kind.name.eq_ignore_ascii_case(entry.kind.trim())) else {
        let hint = suggestion(&entry.kind, &mut kinds().map(|kind| kind.name));
        return Err(format!("there is no node of type {:?}{hint}", entry.kind).into());
    };
    match kind {
        _ if !kind.has_input && !entry.inputs.is_empty() => Err(format!("{} takes no input", kind.name).into()),
        _ if !kind.has_body && !entry.nodes.is_empty() => Err(format!("{} cannot hold nodes", kind.name).into()),
        _ => Ok(kind),
    }
}

fn source(wire: &str, nodes: &[Node], numbers: &HashMap<&str, usize>) -> Result<(usize, usize), String> {
    let (id, output) = wire.split_once(':').map_or((wire, None), |(id, output)| (id, Some(output)));
    let &index = numbers.get(id).ok_or_else(|| format!("its input {id:?} is not a node beside it"))?;
    let Some((output, kind)) = output.zip(nodes[index].kind.as_ref().ok()) else { return Ok((index, 0)) };
    let body = &nodes[index].body;
    let own: Vec<&str> = body.outputs.iter().map(|&inner| body.nodes[inner].id.as_str()).collect();
    let names = if own.is_empty() { kind.outputs } else { &own };
    let found = names.iter().position(|&name| name == output).map(|output| (index, output));
    found.ok_or_else(|| format!("its input {id:?} has no output {output:?}, only {}", names.join(" and ")))
}

impl Node {
    fn fail(&mut self, message: String) {
        if self.kind.is_ok() {
            self.kind = Err(Fault::from(message).at(&self.path));
        }
    }
}

impl Program {
    fn ordered(mut nodes: Vec<Node>) -> Self {
        let mut readers = vec![Vec::new(); nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            node.inputs.iter().for_each(|&(source, _)| readers[source].push(index));
        }
        let mut waiting: Vec<usize> = nodes.iter().map(|node| node.inputs.len()).collect();
        let (mut waves, mut wave) = (Vec::new(), Vec::from_iter((0..nodes.len()).filter(|&index| waiting[index] == 0)));
        while !wave.is_empty() {
            let mut next = Vec::new();
            for &reader in wave.iter().flat_map(|&index| &readers[index]) {
                waiting[reader] -= 1;
                next.extend((waiting[reader] == 0).then_some(reader));
            }
            waves.push(std::mem::replace(&mut wave, next));
        }
        // Going upstream through nodes that still wait must come round to one that has been passed.
        let mut is_passed = vec![false; nodes.len()];
        for start in (0..nodes.len()).filter(|&index| waiting[index] > 0) {
            let (mut trail, mut at) = (Vec::new(), start);
            while !std::mem::replace(&mut is_passed[at], true) {
                trail.push(at);
                at = nodes[at].inputs.iter().map(|input| input.0).find(|&source| waiting[source] > 0).unwrap_or(at);
            }
            if let Some(first) = trail.iter().position(|&index| index == at) {
                let ids = [at].into_iter().chain(trail[first..].iter().rev().copied()).map(|index| &*nodes[index].id);
                let message = format!("it is on a cycle: {}", Vec::from_iter(ids.take(20)).join(" → "));
                nodes[at].fail(message);
            }
        }
        let is_output = |&index: &usize| nodes[index].kind.as_ref().is_ok_and(|kind| kind.name == "output");
        let outputs = (0..nodes.len()).filter(is_output).collect();
        let ends = (0..nodes.len()).filter(|&index| readers[index].is_empty()).collect();
        Self { nodes, waves, outputs, ends }
    }

    /// Every node, those in groups too.
    pub fn all(&self) -> Vec<&Node> {
        self.nodes.iter().flat_map(|node| [node].into_iter().chain(node.body.all())).collect()
    }
}
