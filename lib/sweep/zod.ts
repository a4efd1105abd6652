// The build puts zod itself into this module's output, so it must import nothing else of ours.

export { z } from 'zod';
