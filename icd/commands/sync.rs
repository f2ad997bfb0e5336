//! Sync objects.

use crate::gl::sync::SyncHandle;

commands! {
    glFenceSync(gl, condition, flags) => Ok(gl.fence(condition, flags)?.0);
    glIsSync(gl, sync) => Ok(gl.is_sync(SyncHandle(sync)).into());
    glDeleteSync(gl, sync) => gl.delete_sync(SyncHandle(sync));
    glClientWaitSync(gl, sync, flags, _timeout) => gl.client_wait(SyncHandle(sync), flags);
    glWaitSync(gl, sync, flags, timeout) => gl.server_wait(SyncHandle(sync), flags, timeout);
    glGetSynciv(gl, sync, name, _, length, out) =>
        out.write_fitting(&[gl.sync_parameter(SyncHandle(sync), name)?], length);
}
