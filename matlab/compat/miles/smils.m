function [Xhat, Zhat] = smils(varargin)
%SMILS The newer name of MILS.
%
%   Example:
%     [Xhat, Zhat] = smils([2; 1; 0], [1; 3; 1], [3.2; 4.1; 0.7], 2)

[Xhat, Zhat] = mils(varargin{:});
end
