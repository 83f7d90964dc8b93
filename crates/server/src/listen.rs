//! The listening socket.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use conloc_formats::FloorPlan;

use crate::guard::Guard;
use crate::input::Input;
use crate::routes::router;
use crate::session::Session;
use crate::solver::Solver;
use crate::solving::Desk;

pub struct Server {
    listener: TcpListener,
    guard: Guard,
    desk: Desk,
}

impl Server {
    /// Listens on loopback. Port 0 picks a free one. A fault in the input is shown on the page.
    pub fn bind(
        port: u16,
        solver: Box<dyn Solver>,
        input: Option<Input>,
        floor_plan: Option<FloorPlan>,
    ) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let mut session = Session::default();
        input.into_iter().for_each(|input| session.read(input));
        session.floor_plan = floor_plan.map(Arc::new);
        Ok(Self { guard: Guard::new(listener.local_addr()?.port())?, listener, desk: Desk::new(session, solver) })
    }

    /// The whole address, with the token that the server asks for.
    pub fn address(&self) -> io::Result<String> {
        Ok(format!("http://{}/{}/", self.listener.local_addr()?, self.guard.token))
    }

    /// Serves until the program ends.
    pub fn run(self) -> io::Result<()> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            axum::serve(listener, router(Arc::new(self.desk), Arc::new(self.guard))).await
        })
    }
}
