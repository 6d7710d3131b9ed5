//! Running whole fits side by side.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use ls_estimation::{Error, Job};
use rayon::prelude::*;

/// The result of `work` on each item, in order. Each item is one step of the `job`, and can be stopped with it.
///
/// A fit is parallel too, and a thread that waits within one takes up other tasks. With a task for each item, it could start
/// fit upon fit without finishing any. So there is a task for each thread, which takes the next item when it is free.
pub(crate) fn each<T: Sync, U: Send>(
    items: &[T],
    job: &Job<'_>,
    work: impl Fn(&T, &Job<'_>) -> U + Sync,
) -> Result<Vec<U>, Error> {
    if let [only] = items {
        let result = work(only, job);
        return job.advance(0).map(|()| vec![result]);
    }
    job.expect(items.len())?;
    let proceed = |_| if job.advance(0).is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    let next = AtomicUsize::new(0);
    let worker = |_| {
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return Ok(results) };
            results.push((index, work(item, &Job::new(0, &proceed))));
            job.advance(1)?;
        }
    };
    let workers = (0..rayon::current_num_threads().min(items.len())).into_par_iter().with_max_len(1);
    let mut results: Vec<_> =
        workers.map(worker).collect::<Result<Vec<_>, Error>>()?.into_iter().flatten().collect();
    results.sort_unstable_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
