import { FileService } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import type { FormRoute } from '../../rpc/http/form.js';

export const fileForm: FormRoute = {
  at: 'POST /files',
  rpc: FileService.method.uploadLargeFile,
  filePart: 'file',
  nameField: 'filename',
};
