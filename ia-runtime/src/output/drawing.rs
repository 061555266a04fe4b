//! What the pictures of all results share.

use ia_core::{Error, ErrorKind, Interval, error};

use super::picture::Picture;

/// An empty picture of two variables, showing the domain where that is bounded.
pub(crate) fn frame(names: &[String], domain: &[Interval], axes: [usize; 2]) -> Result<Picture, Error> {
    if let Some(axis) = axes.into_iter().find(|&axis| axis >= names.len()) {
        let message = format!("cannot draw variable {axis}: there are {}, counted from 0", names.len());
        return Err(error(ErrorKind::InvalidInput, message));
    }
    Ok(Picture::new(&names[axes[0]], &names[axes[1]]).view(axes.map(|axis| domain[axis])))
}

/// Adds a layer for each status that occurs, in the given order.
pub(crate) fn layers<'a>(
    picture: Picture,
    statuses: &[super::Status],
    boxes: impl Iterator<Item = super::Labelled<'a>> + Clone,
    axes: [usize; 2],
) -> Picture {
    statuses.iter().fold(picture, |picture, &status| {
        let own = boxes.clone().filter(|labelled| labelled.0 == status);
        picture.rectangles(status.to_string(), own.map(|(_, bounds)| axes.map(|axis| bounds[axis])))
    })
}
