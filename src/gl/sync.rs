//! Sync objects (GL 4.6 §4.1). Every command is complete when it returns, so a fence is signalled from the start.

use super::enums::*;
use super::label::replace_label;
use super::namespace::object_name;
use super::{Context, GlError, GlResult, ensure, error};

object_name!(SyncName, "sync");

/// A `GLsync`: a name in the form of a pointer.
#[derive(Clone, Copy)]
pub struct SyncHandle(pub usize);

impl SyncHandle {
    fn name(self) -> SyncName {
        SyncName(self.0.try_into().unwrap_or(0))
    }
}

impl Context {
    pub fn fence(&self, condition: GLenum, flags: u32) -> GlResult<SyncHandle> {
        if condition != GL_SYNC_GPU_COMMANDS_COMPLETE {
            return Err(GlError::bad_enum("sync condition", condition));
        }
        ensure!(flags == 0, InvalidValue, "the flags are {flags:#x}, not 0");
        let mut name = [SyncName(0)];
        self.shared.syncs.lock().create(&mut name, drop)?;
        Ok(SyncHandle(name[0].0 as usize))
    }

    pub fn is_sync(&self, sync: SyncHandle) -> bool {
        self.shared.syncs.lock().contains(sync.name())
    }

    fn check_sync(&self, sync: SyncHandle) -> GlResult {
        self.is_sync(sync).then_some(()).ok_or_else(|| error!(InvalidValue, "{:#x} is not a sync object", sync.0))
    }

    pub fn delete_sync(&self, sync: SyncHandle) -> GlResult {
        if sync.0 != 0 {
            self.check_sync(sync)?;
            self.shared.syncs.lock().remove(sync.name());
        }
        Ok(())
    }

    /// `glClientWaitSync`.
    pub fn client_wait(&self, sync: SyncHandle, flags: u32) -> GlResult<GLenum> {
        self.check_sync(sync)?;
        ensure!(flags & !GL_SYNC_FLUSH_COMMANDS_BIT == 0, InvalidValue, "{flags:#x} are not wait flags");
        Ok(GL_ALREADY_SIGNALED)
    }

    /// `glWaitSync`.
    pub fn server_wait(&self, sync: SyncHandle, flags: u32, timeout: u64) -> GlResult {
        self.check_sync(sync)?;
        ensure!(flags == 0, InvalidValue, "the flags are {flags:#x}, not 0");
        ensure!(timeout == GL_TIMEOUT_IGNORED, InvalidValue, "the timeout is not GL_TIMEOUT_IGNORED");
        Ok(())
    }

    /// `glGetSynciv`.
    pub fn sync_parameter(&self, sync: SyncHandle, name: GLenum) -> GlResult<i32> {
        self.check_sync(sync)?;
        Ok(match name {
            GL_OBJECT_TYPE => GL_SYNC_FENCE,
            GL_SYNC_STATUS => GL_SIGNALED,
            GL_SYNC_CONDITION => GL_SYNC_GPU_COMMANDS_COMPLETE,
            GL_SYNC_FLAGS => 0,
            _ => return Err(GlError::bad_enum("sync parameter", name)),
        } as i32)
    }

    pub fn sync_label(&self, sync: SyncHandle) -> GlResult<Vec<u8>> {
        self.shared.syncs.lock().label(sync.name()).cloned()
    }

    pub fn set_sync_label(&self, sync: SyncHandle, text: &[u8]) -> GlResult {
        replace_label(self.shared.syncs.lock().label(sync.name())?, text)
    }
}
