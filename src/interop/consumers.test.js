// Other people's code reads the job's output, and says which columns are timestamps.
// The checks run as one file, so that they share a sandbox and a build.
import './consumers/connect.js';
import './consumers/avro.js';
import './consumers/transform.js';
