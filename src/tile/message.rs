//! Messages between programs of one release: runs of bytes, each after its length.

use bytemuck::Pod;

use crate::mesh::Mesh;

/// Adds a run of bytes to a message.
pub fn write_section(message: &mut Vec<u8>, section: &[u8]) {
    message.extend((section.len() as u32).to_le_bytes());
    message.extend_from_slice(section);
}

/// Takes the next run that [`write_section`] added.
pub fn read_section<'a>(message: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = message.split_first_chunk()?;
    let (section, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    *message = rest;
    Some(section)
}

/// Takes the next run as a list.
pub fn read_items<T: Pod>(message: &mut &[u8]) -> Option<Vec<T>> {
    read_section(message).filter(|bytes| bytes.len().is_multiple_of(size_of::<T>())).map(bytemuck::pod_collect_to_vec)
}

/// Takes the next two runs as the vertices and the indices of a mesh.
pub fn read_mesh(message: &mut &[u8]) -> Option<Mesh> {
    let mesh = Mesh { vertices: read_items(message)?, indices: read_items(message)? };
    mesh.indices.iter().all(|&index| (index as usize) < mesh.vertices.len()).then_some(mesh)
}
